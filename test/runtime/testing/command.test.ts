import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { SaxesParser } from 'saxes';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Program, SIGNALBOX } from '../../support/namespace.ts';

const [NODE, ...ARGUMENTS] = SIGNALBOX;
const SCRIPT = `plan "::::" { at SipAccess_SubscriberCheck {
  if session.CalledNumber == "1" {
    run SipReject status 603
  } else {
    run SipReject status 404
  }
} }`;
const testExpecting = (status) => `tests:
  - name: <one> & "only"
    peers: { alice: {} }
    steps:
      - alice sends INVITE: { to: 1 }
      - alice receives ${status}`;

let cwd;
const write = (name, text) => writeFileSync(join(cwd, name), text);
const signalbox = (...words) => spawnSync(NODE, [...ARGUMENTS, 'test', ...words], { cwd, encoding: 'utf8' });

beforeEach(() => {
  cwd = mkdtempSync(join(tmpdir(), 'signalbox-command-'));
  write('signalbox.yaml', '');
  write('main.featurescript', SCRIPT);
  write('a.test.yaml', testExpecting(603));
});
afterEach(() => rmSync(cwd, { recursive: true }));

test('coverage comes as a table and as lcov, and can fail the run', () => {
  const { status, stdout, stderr } = signalbox('--min-coverage', '60', '--lcov', 'coverage/lcov.info');
  expect(stdout).toMatch(/main.featurescript +66.6% 2\/3 +50.0% 1\/2 +2 \(never false\), 5/);
  expect([status, stderr]).toEqual([1, '50% of branches are covered; the minimum is 60%\n']);
  expect(readFileSync(join(cwd, 'coverage/lcov.info'), 'utf8')).toMatch(
    /^SF:main.featurescript\nBRDA:2,\d,0,1\nBRDA:2,\d,1,0\nBRF:2\nBRH:1\nDA:2,1\nDA:3,1\nDA:5,0\nLF:3\nLH:2\nend_of_record\n$/,
  );
});

test('JUnit output is well-formed, and holds the failure with its ladder', () => {
  write('a.test.yaml', testExpecting(200));
  const { status, stdout } = signalbox('--reporter', 'junit', '--coverage');
  const elements = {};
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => (elements[name] = attributes));
  parser.write(stdout).close();
  expect(status).toBe(1);
  expect(elements).toMatchObject({
    testsuites: { tests: '1', failures: '1' },
    testcase: { name: '<one> & "only"', file: 'a.test.yaml' },
    failure: { message: 'alice did not receive 200' },
  });
  expect(stdout).toMatch(/a.test.yaml:6:9[\s\S]*◀─ 603 Decline/);
});

test('running no test is an error', () => {
  expect(signalbox('--filter', 'other')).toMatchObject({
    status: 1,
    stderr: 'error: no test has "other" in its name\n',
  });
});

test('--watch runs again after each change, a broken one too', async () => {
  const watcher = new Program(spawn(NODE, [...ARGUMENTS, 'test', '--watch'], { cwd, detached: true }));
  try {
    await watcher.printed(/1 passed[\s\S]*Watching/);
    write('main.featurescript', SCRIPT.replace('SipReject', 'SipRejct'));
    await watcher.printed(/SipRejct/);
    write('main.featurescript', SCRIPT.replace('603', '486'));
    await watcher.printed(/1 failed/);
  } finally {
    await watcher.stop('SIGINT');
  }
  expect(await watcher.exited).toBe(0);
});

test('the plugin and its test in the documentation work', () => {
  const [plugin, itsTest] = readFileSync('docs/testing.md', 'utf8').match(/(?<=```ts\n)[\s\S]*?(?=```)/g);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/signalbox'));
  write('package.json', '{ "type": "module" }');
  write('quiet-hours.ts', plugin);
  const runTest = (text) => {
    write('quiet-hours.test.ts', text);
    return spawnSync(NODE, [...ARGUMENTS.slice(0, -1), 'quiet-hours.test.ts'], { cwd, encoding: 'utf8' });
  };
  expect(runTest(itsTest)).toMatchObject({ status: 0, stdout: expect.stringContaining('pass 1') });
  expect(runTest(itsTest.replace('8h', '7h'))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('did not receive 480'),
  });
});
