import { appendFileSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { parseSelectionKey } from '../../../dsl/selection-key.ts';
import { loadProject } from '../../../runtime/project/load-project.ts';
import { until } from '../../support/namespace.ts';
import {
  ANY_PORT,
  places,
  projectFolder,
  rejectingScript,
  scratchFolder,
  serveFolder,
  writeFiles,
} from '../../support/project-folder.ts';

const MAIN = 'main.featurescript';
const numbers = (from, count) => Array.from({ length: count }, (_, n) => `${from + n}\n`).join('');
const listsOf = ({ engine }) => engine.revision.program.scopeFor(parseSelectionKey('')).lists;

/** Waits for the files as they are now to go live, and expects no other revision to have been tried on the way. */
async function expectOneReload({ live, gateway, folder }) {
  const { revision } = (await loadProject(folder)).compiled;
  await until('the reload', () => gateway.engine.revision.id === revision);
  expect(live.reloads).toEqual({ accepted: 1, refused: 0 });
}

test('a broken script is refused with its place, and the next good one loads', async () => {
  const { folder, live, gateway, logged } = await serveFolder(projectFolder());
  const first = gateway.engine.revision;
  writeFiles(folder, { [MAIN]: rejectingScript(603).replace('SipReject', 'SipRejcet') });
  await until('the refusal', () => live.refused);
  expect(places(live.refused)).toEqual([expect.stringMatching(/^main.featurescript:3:13: unknown feature/)]);
  expect(logged.map(({ message }) => message)).toContain(places(live.refused)[0]);
  expect(gateway.engine.revision).toBe(first);

  writeFiles(folder, { [MAIN]: rejectingScript(486) });
  await until('the reload', () => gateway.engine.revision !== first);
  expect([live.refused, live.current.files[MAIN]]).toEqual([undefined, rejectingScript(486)]);
});

test('undoing a mistake clears the refusal', async () => {
  const { folder, live } = await serveFolder(projectFolder());
  writeFiles(folder, { [MAIN]: rejectingScript('many') });
  await until('the refusal', () => live.refused);
  writeFiles(folder, { [MAIN]: rejectingScript(603) });
  await until('the refusal to clear', () => !live.refused);
  expect(live.reloads).toEqual({ accepted: 0, refused: 1 });
});

test.each([
  ['a missing brace', { [MAIN]: rejectingScript(603).replace('    }\n', '') }],
  ['a damaged list', { 'lists/a.csv': '4477\n4.47701E+11\n' }],
  ['wrong settings', { 'config/a.yaml': 'settings:\n  "": {Nothing: {}}\n' }],
])('check and reload give one and the same error for %s', async (_name, files) => {
  const { folder, live } = await serveFolder(projectFolder(), { watch: false });
  writeFiles(folder, files);
  const { diagnostics } = await loadProject(folder);
  expect(diagnostics).toHaveLength(1);
  expect(await live.reload()).toEqual(diagnostics);
});

test('truncate, a pause, then write is one revision', async () => {
  const served = await serveFolder(projectFolder());
  writeFiles(served.folder, { [MAIN]: '' });
  await sleep(500);
  writeFiles(served.folder, { [MAIN]: rejectingScript(486) });
  await expectOneReload(served);
});

test('a list that is written in pieces is one revision', async () => {
  const served = await serveFolder(projectFolder({ 'lists/a.csv': numbers(1000, 300) }));
  writeFiles(served.folder, { 'lists/a.csv': '' });
  for (const from of [2000, 3000, 4000]) {
    await sleep(200);
    appendFileSync(join(served.folder, 'lists/a.csv'), numbers(from, 100));
  }
  await expectOneReload(served);
});

test('saving by rename, with a moment in which the file is gone, is one revision', async () => {
  const served = await serveFolder(projectFolder());
  const path = join(served.folder, MAIN);
  renameSync(path, `${path}~`);
  await sleep(200);
  writeFileSync(`${path}.tmp`, rejectingScript(486));
  renameSync(`${path}.tmp`, path);
  await expectOneReload(served);
});

test('a checkout is one revision, however slowly git writes', async () => {
  const served = await serveFolder(projectFolder({ '.git/HEAD': '' }));
  writeFiles(served.folder, { '.git/index.lock': '', [MAIN]: 'plan "" { at SipEndSession { call Later } }\n' });
  await sleep(600);
  writeFiles(served.folder, { 'new/folder/later.featurescript': 'featurescript Later { run Log message "x" }\n' });
  rmSync(join(served.folder, '.git/index.lock'));
  await expectOneReload(served);
});

test('a ConfigMap swap is one revision', async () => {
  const version = (name, status) => ({
    [`${name}/signalbox.yaml`]: ANY_PORT,
    [`${name}/${MAIN}`]: rejectingScript(status),
    [`${name}/lists/a.csv`]: `${status}\n`,
  });
  const folder = scratchFolder(version('..2024_01', 603));
  symlinkSync('..2024_01', join(folder, '..data'));
  for (const name of ['signalbox.yaml', MAIN, 'lists']) symlinkSync(`..data/${name}`, join(folder, name));
  const served = await serveFolder(folder);

  writeFiles(folder, version('..2024_02', 486));
  symlinkSync('..2024_02', join(folder, '..data_tmp'));
  renameSync(join(folder, '..data_tmp'), join(folder, '..data'));
  rmSync(join(folder, '..2024_01'), { recursive: true });
  await expectOneReload(served);
  expect(listsOf(served.gateway)[0].has('486')).toBe(true);
});

test('swapping the link to the project folder itself is one revision', async () => {
  const current = join(scratchFolder(), 'current');
  symlinkSync(projectFolder(), current);
  const served = await serveFolder(current);
  symlinkSync(projectFolder({ [MAIN]: rejectingScript(486) }), `${current}.new`);
  renameSync(`${current}.new`, current);
  await expectOneReload(served);
});

test('while a large list changes, every lookup sees the whole old list or the whole new one', async () => {
  const size = 50_000;
  const served = await serveFolder(projectFolder({ 'lists/a.csv': numbers(1e6, size), 'lists/b.csv': '44\n' }));
  const seen = new Set();
  const look = () => {
    const [list] = listsOf(served.gateway);
    seen.add([1e6, 1e6 + size - 1, 2e6, 2e6 + size - 1].map((number) => Number(list.has(String(number)))).join(''));
  };
  const lookups = setInterval(look, 1);
  look();
  writeFiles(served.folder, { 'lists/a.csv': numbers(2e6, size) });
  await expectOneReload(served).finally(() => clearInterval(lookups));

  // The thread hands a list over once; later revisions, also after a refusal, must still have it.
  for (const status of ['many', 486]) {
    writeFiles(served.folder, { [MAIN]: rejectingScript(status) });
    await served.live.reload();
  }
  look();
  expect(served.live.reloads).toEqual({ accepted: 2, refused: 1 });
  expect([[...seen], listsOf(served.gateway)[1].has('44')]).toEqual([['1100', '0011'], true]);
});

test('emptying the folder does not empty the gateway', async () => {
  const { folder, live } = await serveFolder(projectFolder(), { watch: false });
  for (const name of [MAIN, 'signalbox.yaml']) rmSync(join(folder, name));
  expect(places(await live.reload())).toEqual(['signalbox.yaml:1:1: cannot read signalbox.yaml: it is gone']);
  expect(Object.keys(live.current.files)).toEqual([MAIN]);
});

test('a change to signalbox.yaml is not applied, and the log says so', async () => {
  const { folder, logged, live } = await serveFolder(projectFolder());
  appendFileSync(join(folder, 'signalbox.yaml'), 'platform: other\n');
  await until('the warning', () => logged.some(({ message }) => message.includes('takes effect at the next start')));
  expect(live.setup.config.platform).toBe('signalbox');
});

test('a gateway whose data folder cannot be written still reloads and rolls back', async () => {
  const folder = projectFolder({ '.signalbox/revisions': 'a file in the way' });
  mkdirSync(join(folder, '.signalbox/audit.jsonl'));
  const served = await serveFolder(folder);
  writeFiles(folder, { [MAIN]: rejectingScript(486) });
  await expectOneReload(served);
  expect((await served.api('/api/rollback', {})).status).toBe(200);
  expect(served.live.current.files[MAIN]).toBe(rejectingScript(603));
});
