import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Releases } from '../../../runtime/cluster/releases.ts';
import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { loadProject } from '../../../runtime/project/load-project.ts';
import { LmdbStore } from '../../../runtime/stores/lmdb/lmdb-store.ts';
import { RELEASE_TEXTS } from '../../../runtime/stores/tables.ts';
import { projectFolder, scratchFolder } from '../../support/project-folder.ts';

async function open() {
  const store = await LmdbStore.open(scratchFolder(), systemHost.clock);
  onTestFinished(() => store.close());
  const releases = new Releases(store, systemHost.random);
  const { snapshot } = await loadProject(projectFolder());
  const deploy = (previous, live) => releases.replace(previous, { action: 'deploy', origin: {}, live });
  return { store, releases, snapshot, deploy };
}

test('a large file is stored in parts, once, and removed when no release has it', async () => {
  const { store, releases, snapshot, deploy } = await open();
  const large = await snapshot.with({ 'lists/large.csv': `é${randomBytes(1 << 20).toString('hex')}` });
  const first = await deploy(undefined, large);
  expect(store.size(RELEASE_TEXTS)).toBeGreaterThan(3);

  const put = vi.spyOn(store, 'put');
  const second = await deploy(first, await large.with({ 'lists/small.csv': '1\n' }));
  expect(put).toHaveBeenCalledTimes(2);
  const stored = await releases.read(await releases.currentKey());
  expect((await releases.filesOf(stored, stored.hashes, snapshot)).hashes).toEqual(second.hashes);

  await deploy(second, snapshot);
  await expect.poll(() => store.size(RELEASE_TEXTS), { timeout: 20_000 }).toBe(2);
});

test('of two changes to one release, one wins', async () => {
  const { releases, snapshot, deploy } = await open();
  const first = await deploy(undefined, snapshot);
  const rivals = ['1\n', '2\n'].map(async (text) => deploy(first, await snapshot.with({ 'lists/a.csv': text })));
  const winners = (await Promise.all(rivals)).filter(Boolean);
  expect(winners.map(({ key }) => key)).toEqual([await releases.currentKey()]);
});
