import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { CASSANDRA_NEEDS, startCassandra } from '../../support/cassandra.ts';
import { FAILING_SCRIPT } from '../../support/failing-plugin.ts';
import { rejectingScript, signalbox, writeFiles } from '../../support/project-folder.ts';
import { testWith } from '../../support/system-tools.ts';
import { MAIN, nodeFolder, startTestNode } from './nodes.ts';

const test = (name, body) => testWith(...CASSANDRA_NEEDS)(name, body, 180_000);
const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const answering = (status) => ({ [MAIN]: rejectingScript(status) });

let cassandra;
let clusters = 0;
afterAll(() => cassandra?.stop());

/** Gives a function that makes the folder of a node, in a cluster that no other test uses. */
async function newCluster() {
  cassandra ??= await startCassandra();
  const store = { cassandra: { ...cassandra.settings, keyspaces: { gateway: `cluster${clusters++}` } } };
  const folderOf = (id, files = {}, sections = {}) =>
    nodeFolder({ store, node: { id, name: `node${id}` }, ...sections }, files);
  expect((await signalbox('store', 'create-schema', folderOf(0), '--replicas', '1')).stderr).toBe('');
  return folderOf;
}

test('every node follows a deploy, a save and a rollback made at any other', async () => {
  const folderOf = await newCluster();
  const a = await startTestNode(folderOf(1));
  const b = await startTestNode(folderOf(2, answering(404)));
  expect([await b.send(), b.onDisk()]).toEqual([603, rejectingScript(603)]);
  const { keptIn } = b.logged.find((entry) => entry.keptIn);
  expect(readFileSync(join(keptIn, MAIN), 'utf8')).toBe(rejectingScript(404));

  const { body } = await a.deploy({ ...answering(486), 'a.test.yaml': '# Shared too.\n' }, { message: 'Busy' });
  await eventually(b.base).toBe(body.base);
  expect(await b.send()).toBe(486);
  expect((await b.api('/api/audit')).body.entries[0]).toMatchObject({ action: 'deploy', message: 'Busy' });
  await eventually(async () => (await signalbox('status', '--url', a.adminUrl)).stdout).toMatch(
    new RegExp(`Nodes +1 +node1 +${body.revision} +ready, 0 sessions\n +2 +node2 +${body.revision} +ready`),
  );

  writeFiles(b.folder, answering(480));
  await eventually(a.send).toBe(480);
  expect((await a.api('/api/rollback', {})).status).toBe(200);
  await eventually(b.send).toBe(486);

  await eventually(b.base).toBe(body.base);
  const rivals = await Promise.all(
    [a, b].map((node, index) => node.api('/api/deploy', { base: body.base, changes: answering(410 + index) })),
  );
  expect(rivals.map(({ status }) => status).sort()).toEqual([200, 409]);
  const winner = 410 + rivals.findIndex(({ status }) => status === 200);
  expect([await a.send(), await b.send()]).toEqual([winner, winner]);
});

test("a canary is judged on every node's sessions, and ends on all", async () => {
  const folderOf = await newCluster();
  const [a, b] = [await startTestNode(folderOf(1)), await startTestNode(folderOf(2))];
  const stateAt = (node) => async () => (await node.status()).canary?.state;
  await a.deploy({ [MAIN]: FAILING_SCRIPT }, { canary: { percent: 100, minFailures: 6 } });
  await eventually(stateAt(b)).toBe('running');
  const late = await startTestNode(folderOf(3));
  for (const node of [a, b, late]) expect(await node.sendMany(2)).toEqual([500, 500]);
  for (const node of [a, b, late]) await eventually(stateAt(node)).toBe('withdrawn');
  expect(await b.actions()).toEqual(['start', 'canary', 'withdraw']);

  await eventually(async () => (await a.deploy(answering(486), { canary: { percent: 100 } })).status).toBe(200);
  await eventually(stateAt(b)).toBe('running');
  expect((await b.api('/api/promote', {})).status).toBe(200);
  await eventually(a.onDisk).toBe(rejectingScript(486));
  expect(await stateAt(a)()).toBe('promoted');
});

test('a node that lacks a plugin stays behind, and one that repeats an id is not ready', async () => {
  const folderOf = await newCluster();
  const a = await startTestNode(folderOf(1));
  const bare = await startTestNode(folderOf(2, {}, { plugins: [] }));
  await a.deploy({ [MAIN]: FAILING_SCRIPT });
  await eventually(async () => (await a.status()).nodes[1]).toMatchObject({
    state: 'behind',
    problems: [expect.stringMatching(/does not compile here: main.featurescript:2:/)],
  });
  expect(await bare.send()).toBe(603);

  const twin = await startTestNode(folderOf(1));
  await eventually(async () => (await twin.api('/readyz')).body.reasons).toEqual(['node.id 1 is in use by node1']);
  expect((await a.api('/readyz')).status).toBe(200);
});

test('a node that starts while Cassandra is down serves its last good revision, and later catches up', async () => {
  const folderOf = await newCluster();
  const a = await startTestNode(folderOf(1));
  const first = await startTestNode(folderOf(2));
  await a.deploy(answering(486));
  await eventually(first.onDisk).toBe(rejectingScript(486));
  await first.stop();
  await a.deploy(answering(480));
  // Cassandra syncs its log once a second.
  await new Promise((resolve) => setTimeout(resolve, 2500));
  await cassandra.kill();

  writeFiles(first.folder, answering(404));
  const b = await startTestNode(first.folder);
  expect([await b.send(), (await b.api('/readyz')).status]).toEqual([486, 503]);
  expect((await b.deploy(answering(410))).status).toBe(503);
  await cassandra.start();
  await eventually(b.send).toBe(480);
});
