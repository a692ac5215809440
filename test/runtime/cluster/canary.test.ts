import { expect, test } from 'vitest';
import { FAILING_SCRIPT } from '../../support/failing-plugin.ts';
import { rejectingScript, signalbox, writeFiles } from '../../support/project-folder.ts';
import { MAIN, NUMBERS, nodeFolder, startTestNode } from './nodes.ts';

const BUSY = { [MAIN]: rejectingScript(486) };
const TESTER = '447700900777';

test('test numbers get the canary, and everyone does once it is promoted', async () => {
  const node = await startTestNode();
  const { body } = await node.deploy(BUSY, { canary: { numbers: [`+${TESTER}`] }, message: 'Busy' });
  expect([await node.send(TESTER), await node.send(), node.onDisk()]).toEqual([486, 603, rejectingScript(603)]);
  expect((await node.status()).canary).toMatchObject({
    revision: body.revision,
    state: 'running',
    sessions: { live: { started: 1, failed: 0 }, canary: { started: 1, failed: 0 } },
  });

  expect((await node.api('/api/promote', { revision: 'other' })).status).toBe(404);
  expect((await node.api('/api/promote', {})).body).toMatchObject({ revision: body.revision, base: body.base });
  expect([await node.send(), node.onDisk(), (await node.status()).canary.state]).toEqual([486, BUSY[MAIN], 'promoted']);
  expect(await node.actions()).toEqual(['start', 'canary', 'promote']);
  expect((await node.api('/api/revisions')).body.revisions[0].message).toBe('Busy');
});

test('a share is a steady set of subscribers, which a larger share keeps', async () => {
  const node = await startTestNode();
  const chosen = () => NUMBERS.filter((callingNumber) => node.gateway.engine.chooseRevision({ callingNumber }));
  await node.deploy(BUSY, { canary: { percent: 10 } });
  const tenth = chosen();
  expect(Math.abs(tenth.length - 100)).toBeLessThan(30);
  expect(chosen()).toEqual(tenth);
  await node.deploy(BUSY, { canary: { percent: 50 } });
  expect(Math.abs(chosen().length - 500)).toBeLessThan(50);
  expect(chosen()).toEqual(expect.arrayContaining(tenth));
});

test('a canary whose critical feature fails is withdrawn with nobody acting', async () => {
  const node = await startTestNode();
  await node.deploy({ [MAIN]: FAILING_SCRIPT }, { canary: { percent: 100, minFailures: 3 } });
  expect(await node.sendMany(5)).toEqual([500, 500, 500, 603, 603]);
  expect((await node.status()).canary).toMatchObject({
    state: 'withdrawn',
    reason: '3 of its 3 sessions failed, against 0 of 0 on the live revision',
  });
  expect(await node.actions()).toEqual(['start', 'canary', 'withdraw']);
  expect((await node.api('/api/promote', {})).body.error).toMatch(/^no canary is running; \w+ was withdrawn$/);
});

test('a canary is not blamed for failures that the live revision has too', async () => {
  const node = await startTestNode(nodeFolder({}, { [MAIN]: FAILING_SCRIPT }));
  await node.deploy({ [MAIN]: `// Again.\n${FAILING_SCRIPT}` }, { canary: { numbers: [TESTER], minFailures: 2 } });
  for (let count = 0; count < 4; count++) expect([await node.send(), await node.send(TESTER)]).toEqual([500, 500]);
  expect((await node.status()).canary.state).toBe('running');
});

test('another revision going live ends the canary', async () => {
  const node = await startTestNode();
  await node.deploy(BUSY, { canary: { percent: 100 } });
  await node.deploy({ 'a.test.yaml': '# Only a test.\n' });
  expect(await node.send()).toBe(486);
  await node.deploy({ [MAIN]: rejectingScript(480) });
  expect([await node.send(), (await node.status()).canary.state]).toEqual([480, 'superseded']);
});

test('a canary for nobody, of no change or with errors is refused', async () => {
  const node = await startTestNode();
  expect((await node.deploy(BUSY, { canary: {} })).status).toBe(400);
  expect((await node.deploy(BUSY, { canary: { percent: 101 } })).status).toBe(400);
  expect((await node.deploy({}, { canary: { percent: 5 } })).status).toBe(400);
  expect((await node.deploy({ [MAIN]: 'plan {' }, { canary: { percent: 5 } })).status).toBe(422);
  expect((await node.status()).canary).toBeUndefined();
});

test('the commands start, show, withdraw and promote a canary', async () => {
  const node = await startTestNode();
  const checkout = nodeFolder({}, BUSY);
  const run = async (...words) => {
    const { stdout, stderr } = await signalbox(...words, '--url', node.adminUrl);
    return stdout + stderr;
  };
  const canary = ['deploy', checkout, '--canary', '0.01%', '--canary-numbers', '+44 7700 900777,447700900778'];
  expect(await run(...canary)).toMatch(/as a canary for 0.01% of subscribers and 2 numbers: 1 file changed/);
  await node.send(TESTER);
  expect(await run('status')).toContain('on the canary: 0 of 1 session failed (0.0%)');
  expect(await run('rollback')).toMatch(/^Withdrew the canary/);
  expect(await node.send(TESTER)).toBe(603);

  await run(...canary);
  expect(await run('promote')).toMatch(/^Promoted revision/);
  writeFiles(checkout, { [MAIN]: rejectingScript(480) });
  expect(await run('deploy', checkout)).toMatch(/^Deployed revision \w+: /);
  expect(await run('deploy', checkout, '--canary', 'half')).toContain('takes a percentage from 0 to 100, not "half"');
  expect(await run('deploy', checkout, '--canary-threshold', '1')).toContain('a canary needs --canary');
});
