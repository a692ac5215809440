import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeEach, describe, expect, test } from 'vitest';
import { VirtualClock } from '../../../runtime/host/virtual/virtual-clock.ts';
import { LmdbStore } from '../../../runtime/stores/lmdb/lmdb-store.ts';
import { MemoryStore } from '../../../runtime/stores/memory-store.ts';
import { FOREVER } from '../../../runtime/stores/store.ts';
import { ASSOCIATED_URIS, FORMAT, FORMAT_ROW, PLUGIN_DATA, ROUTING_INFO } from '../../../runtime/stores/tables.ts';
import { storeContract } from './contract.ts';

const root = mkdtempSync(join(tmpdir(), 'signalbox-store-'));
const newFolder = () => mkdtempSync(join(root, 'store.'));
const clock = new VirtualClock(Date.UTC(2030, 0, 1));
const route = (id) => ({ mtcorrelationid: id, msisdn: '447700900001' });

afterAll(() => rmSync(root, { recursive: true }));

describe.each([
  ['memory', async () => new MemoryStore(clock)],
  ['LMDB', () => LmdbStore.open(newFolder(), clock)],
])('%s', (_name, open) => {
  let store;
  beforeEach(async () => {
    store = await open();
  });
  afterEach(() => store.close());

  storeContract(test, () => ({ store, clock, pass: (seconds) => clock.advance(seconds * 1000) }));

  test('expired rows do not pile up, and live ones stay', async () => {
    await store.put(ROUTING_INFO, route('kept'), FOREVER);
    for (let round = 0; round < 40; round++) {
      const ids = Array.from({ length: 200 }, (_, index) => `${index}-${round}`);
      await Promise.all(ids.map((id) => store.put(ROUTING_INFO, route(id), 1)));
      for (const id of ids) expect(await store.get(ROUTING_INFO, id)).toBeDefined();
      await clock.advance(1000);
    }
    expect(store.size(ROUTING_INFO)).toBeLessThan(600);
    expect(await store.get(ROUTING_INFO, 'kept')).toEqual(route('kept'));
  });
});

test('LMDB keeps rows and their lifetimes across a restart', async () => {
  const folder = newFolder();
  const before = await LmdbStore.open(folder, clock);
  await before.put(ROUTING_INFO, route('long'), 120);
  await before.put(ROUTING_INFO, route('short'), 10);
  await before.close();
  await clock.advance(60_000);
  const after = await LmdbStore.open(folder, clock);
  expect(await after.get(ROUTING_INFO, 'long')).toEqual(route('long'));
  expect(await after.get(ROUTING_INFO, 'short')).toBeUndefined();
  await after.close();
});

test('LMDB shows at once what another worker has written', async () => {
  const folder = newFolder();
  const store = await LmdbStore.open(folder, clock);
  // The child is waited for without a turn of the event loop, in which LMDB would renew its snapshot by itself.
  const registerElsewhere = (regstate) => {
    const program = `
      import { LmdbStore } from './runtime/stores/lmdb/lmdb-store.ts';
      import { ASSOCIATED_URIS } from './runtime/stores/tables.ts';
      const store = await LmdbStore.open(process.argv[1], { now: () => ${clock.now()} });
      await store.put(ASSOCIATED_URIS, { impu: 'tel:+1', callid: 'a', regstate: '${regstate}' }, 60);
      await store.close();`;
    execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', program, folder]);
  };
  expect(await store.list(ASSOCIATED_URIS, 'tel:+1')).toEqual([]);
  registerElsewhere('active');
  expect(await store.list(ASSOCIATED_URIS, 'tel:+1')).toMatchObject([{ regstate: 'active' }]);
  registerElsewhere('terminated');
  expect(await store.get(ASSOCIATED_URIS, 'tel:+1', 'a')).toMatchObject({ regstate: 'terminated' });
  await store.close();
});

describe('routes, which are not flushed to the disk', () => {
  /** The files as they are while the store is open, and after it has been closed. */
  async function writtenFolders() {
    const [closed, cutOff] = [newFolder(), newFolder()];
    const store = await LmdbStore.open(closed, clock, 'first boot');
    await store.put(ROUTING_INFO, route('a'), 120);
    await store.put(PLUGIN_DATA, { name: 'a', content: 'kept' }, FOREVER);
    cpSync(closed, cutOff, { recursive: true });
    await store.close();
    return { closed, cutOff };
  }

  async function rowsIn(folder, bootId) {
    const store = await LmdbStore.open(folder, clock, bootId);
    const rows = [await store.get(ROUTING_INFO, 'a'), (await store.get(PLUGIN_DATA, 'a'))?.content];
    await store.close();
    return rows;
  }

  test('survive the death of the process, and an orderly restart of the machine', async () => {
    const { closed, cutOff } = await writtenFolders();
    expect(await rowsIn(cutOff, 'first boot')).toEqual([route('a'), 'kept']);
    expect(await rowsIn(closed, 'second boot')).toEqual([route('a'), 'kept']);
  });

  test('are all that a power cut loses, however it leaves their file', async () => {
    const { cutOff } = await writtenFolders();
    writeFileSync(join(cutOff, 'routes', 'data.mdb'), 'torn '.repeat(5000));
    expect(await rowsIn(cutOff, 'second boot')).toEqual([undefined, 'kept']);
  });
});

test('LMDB refuses another format version', async () => {
  const folder = newFolder();
  const store = await LmdbStore.open(folder, clock);
  await store.put(FORMAT, { name: FORMAT_ROW, version: 2 }, FOREVER);
  await store.close();
  await expect(LmdbStore.open(folder, clock)).rejects.toThrow(`${folder} holds format version 2`);
});

test('LMDB names a folder that it cannot use', async () => {
  const folder = newFolder();
  writeFileSync(join(folder, 'data.mdb'), 'not a database '.repeat(1000));
  await expect(LmdbStore.open(folder, clock)).rejects.toThrow(`cannot open the store in ${folder}`);
  await expect(LmdbStore.open(join(folder, 'data.mdb'), clock)).rejects.toThrow('cannot open the store in');
});
