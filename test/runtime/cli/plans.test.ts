import { expect, test } from 'vitest';
import { projectFolder, rejectingScript, signalbox } from '../../support/project-folder.ts';

const SCRIPT = `featurescript Screen {
    if session.CalledNumber in list "barred" {
        run SipReject status 603
    }
}

plan "::::" {
    at SipAccess_SubscriberCheck { call Screen }
}

plan ":roaming:::" {
    at SipAccess_SubscriberCheck { run SipReject status 403 }
}
`;

const project = (files = {}) =>
  projectFolder({ 'main.featurescript': SCRIPT, 'lists/barred.csv': '447700900001\n', ...files });
const linesOf = ({ stdout }) => stdout.split('\n').flatMap((line) => line.trim().replace(/\s+/g, ' ') || []);

test('explain opens the scripts that a block calls, and places each line', async () => {
  const result = await signalbox('explain', '::sipcall', project());
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(linesOf(result)).toMatchInlineSnapshot(`
    [
      "The key "signalbox::sipcall::" takes its blocks from "::::".",
      "at SipAccess_SubscriberCheck from "::::" main.featurescript:8",
      "call Screen main.featurescript:8",
      "if session.CalledNumber in list "barred" main.featurescript:2",
      "run SipReject status 603 main.featurescript:3",
      "lists",
      "barred: 1 entry, prefix match lists/barred.csv",
    ]
  `);
});

test('explain shows which block a more specific one overrides', async () => {
  expect(linesOf(await signalbox('explain', ':roaming', project()))).toMatchInlineSnapshot(`
    [
      "The key "signalbox:roaming:::" takes its blocks from ":roaming:::", "::::".",
      "at SipAccess_SubscriberCheck from ":roaming:::" main.featurescript:12",
      "overrides "::::" main.featurescript:8",
      "run SipReject status 403 main.featurescript:12",
    ]
  `);
});

test("explain takes the project's platform for a key that names none", async () => {
  const folder = project({
    'signalbox.yaml': 'platform: North\n',
    'north.featurescript': 'plan "North::::" { at SipAccess_SubscriberCheck { run SipReject status 486 } }',
  });
  const explained = async (key) => JSON.parse((await signalbox('explain', key, folder, '--format', 'json')).stdout);
  expect(await explained('')).toMatchObject({ key: 'North::::', blocks: [{ plan: 'North::::' }] });
  expect(await explained('South')).toMatchObject({ key: 'South::::', blocks: [{ plan: '::::' }] });
});

test('explain refuses a key of six fields', async () => {
  expect(await signalbox('explain', 'a:b:c:d:e:f', project())).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('has too many fields'),
  });
});

test('diff shows a change to a script or a list under the plans that it reaches', async () => {
  const after = project({ 'main.featurescript': SCRIPT.replace('603', '486'), 'lists/barred.csv': '447700900002\n' });
  const result = await signalbox('diff', project(), after);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(linesOf(result)).toMatchInlineSnapshot(`
    [
      "plan "::::"",
      "at SipAccess_SubscriberCheck",
      "call Screen",
      "if session.CalledNumber in list "barred"",
      "- run SipReject status 603 main.featurescript:3",
      "+ run SipReject status 486 main.featurescript:3",
      "at SipAccess_SubscriberCheck",
      "+ list "barred": 447700900002",
      "- list "barred": 447700900001",
      "2 changes to 1 plan.",
    ]
  `);
});

test('diff ignores layout, comments and which file a script is in', async () => {
  const after = project({
    'main.featurescript': '',
    'moved.featurescript': `// Moved.\n${SCRIPT.replace(/\s+/g, ' ')}`,
  });
  expect(await signalbox('diff', project(), after)).toEqual({ status: 0, stdout: 'No plan changes.\n', stderr: '' });
});

test('diff says when a change takes a restart', async () => {
  const folders = [project(), project({ 'signalbox.yaml': 'sip:\n  listen: ["udp://127.0.0.1:5070"]\n' })];
  expect((await signalbox('diff', ...folders)).stdout).toContain('signalbox.yaml differs, which takes a restart');
  const { stdout } = await signalbox('diff', ...folders, '--format', 'json');
  expect(JSON.parse(stdout)).toEqual({ changes: [], needsRestart: true });
});

test('both commands give the errors of a broken project instead of a result', async () => {
  const broken = project({ 'main.featurescript': rejectingScript('"busy"') });
  for (const argv of [
    ['explain', '::::', broken],
    ['diff', project(), broken],
    ['diff', broken, project()],
  ]) {
    expect(await signalbox(...argv)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('main.featurescript:3:'),
    });
  }
});

test('both commands name a folder that is not there', async () => {
  const missing = `${project()}/missing`;
  for (const argv of [
    ['explain', '::::', missing],
    ['diff', project(), missing],
  ]) {
    expect(await signalbox(...argv)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('missing'),
    });
  }
});
