import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { defineFeature } from 'signalbox';
import { openProject } from 'signalbox/testing';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { matches } from '../../../runtime/testing/compare.ts';
import { testFileSchema } from '../../../runtime/testing/file-schema.ts';
import { expectAllPassed, runYaml } from '../../support/script-tests.ts';

const PROJECT = {
  'main.featurescript': `plan "::::" { at SipAccess_SubscriberCheck {
    if session.CalledNumber in list "barred" { run SipReject status 603 }
    else { run HttpLookup service "crm" }
  } }`,
  'lists/barred.csv': '+4490\n',
  'config/a.yaml': 'settings: { "::::": { HttpLookup: { services: { crm: { url: "http://one.example.com/" } } } } }',
};
const CALL = 'alice sends INVITE: { to: +449098790123 }';
const one = (...steps) => `tests:\n  - name: one\n    steps:\n${steps.map((step) => `      - ${step}\n`).join('')}`;

describe('a mistake is an error at its line, and the test does not run', () => {
  test.each([
    [one(CALL), 2, 'expects nothing'],
    [one(CALL, 'expect: {}'), 5, 'says nothing'],
    [one(CALL, 'expect: { ran: [] }'), 5, 'says nothing'],
    [one(CALL, 'expect: { rn: SipReject }'), 5, 'did you mean "ran"'],
    [one(CALL, 'expect: { notRan: SipRejct }'), 5, 'did you mean "SipReject"'],
    [one(CALL, 'expect: { fields: { CaledNumber: null } }'), 5, 'did you mean "CalledNumber"'],
    [one(CALL, 'expect: { counters: { SipReject.Startd: 0 } }'), 5, 'did you mean "Started"'],
    [one(CALL, 'bob receives no INVTE'), 5, 'did you mean "INVITE"'],
    [one(CALL, 'bob recieves nothing'), 5, 'did you mean "receives"'],
    [one(CALL, 'bbo receives nothing'), 5, 'did you mean "bob"'],
    [one(CALL, 'wait 30'), 5, 'time with a unit'],
    [one(CALL, 'bob becomes: { swichedOff: true }'), 5, 'did you mean "switchedOff"'],
    [one(CALL, 'alice receives 603: { reason: { matches: "(" } }'), 5, 'Invalid regular expression'],
    [one('alice sends INVITE:\n          too: 1'), 5, 'did you mean "to"'],
    [one('alice sends INVITE:\n        to: 1'), 5, 'indent "to" further'],
    [`${one(CALL)}    peer: {}`, 5, 'did you mean "peers"'],
    [`${one(CALL)}    peers:\n      bob: { numbr: 1 }`, 6, 'did you mean "number"'],
    [`${one(CALL)}    lists: { bared: [] }`, 5, 'did you mean "barred"'],
    [`${one(CALL)}    settings:\n      HttpLookup: { servics: {} }`, 6, 'did you mean "services"'],
    [`${one('alice receives $staus')}    cases: [{ status: 1 }, { status: 2 }]`, 4, 'did you mean "status"'],
    ['tests: []', 1, 'no "tests"'],
    ['tests:\n\t- a', 2, 'not tabs'],
  ])('%#', async (text, line, message) => {
    const { problems, results } = await runYaml(text, PROJECT);
    expect(problems).toMatchObject([
      { message: expect.stringContaining(message), location: { file: 'a.test.yaml', line } },
    ]);
    expect(results).toEqual([]);
  });
});

describe('a failure names its line', () => {
  test.each([
    [one(CALL, 'alice receives 200'), 5, [{ expected: '200', actual: '603 Decline (INVITE)' }]],
    [one(CALL, 'alice receives 603: { reason: No }'), 5, [{ path: 'reason', expected: '"No"', actual: '"Decline"' }]],
    [one(CALL, 'alice receives nothing'), 5, [{ expected: 'nothing' }]],
    [one(CALL, 'alice receives 603', 'alice receives 603'), 6, [{ actual: 'nothing' }]],
    [one(CALL, 'expect: { notRan: SipReject, plan: x }'), 5, [{ path: 'notRan' }, { path: 'plan' }]],
    [one(CALL, 'alice receives no 603: { raeson: Decline }'), 5, []],
    [one('bob sends 200', 'expect: { sessions: 0 }'), 4, []],
    [`${one('alice receives nothing')}    gateway: { sip: { keepCalId: true } }`, 5, []],
    [
      one('alice sends INVITE: { to: +447700900002 }', 'bob receives INVITE'),
      2,
      [{ actual: expect.stringContaining('the leg calledParty') }],
    ],
  ])('%#', async (text, line, differences) => {
    const { results } = await runYaml(text, PROJECT);
    expect(results).toMatchObject([{ failure: { location: { line }, differences } }]);
  });
});

test("a test's settings, lists and gateway sections hold for it alone", async () => {
  const tests = `
define:
  - &call
    - ${CALL}
defaults:
  peers: { network: { on: { INVITE: 486 } } }
tests:
  - name: changed
    lists: { barred: [+4491] }
    settings: { HttpLookup: { services: { crm: { url: "http://two.example.com/" } } } }
    gateway: { platform: Rocket }
    peers: { crm: { kind: http, address: two.example.com } }
    steps: [*call, crm receives GET, alice receives 486, expect: { key: "Rocket::sipcall::" }]
  - name: as it was
    steps: [*call, alice receives 603]`;
  expectAllPassed(await runYaml(tests, PROJECT));
});

test('cases fill in names, keys, values and steps, and keep digits as typed', async () => {
  const tests = `
tests:
  - name: to $to
    cases:
      - { to: 007, headers: { Subject: $5 }, then: [alice receives 404] }
      - { to: +447700900002 }
    steps:
      - alice sends MESSAGE: { to: $to, headers: $headers }
      - $then
      - expect: { fields: { CalledNumber: $to } }`;
  const run = await runYaml(tests.replaceAll('\n', '\r\n'));
  expectAllPassed(run);
  expect(run.results.map(({ name }) => name)).toEqual(['to 007', 'to +447700900002']);
  expect((await runYaml(tests, {}, { filter: 'TO 00' })).results).toHaveLength(1);
});

test.each([
  ['+447700900001', '447700900001', true],
  ['007', 7, false],
  [null, '', false],
  [[1], [1, 2], false],
  [{ contains: { a: 1 } }, [{ a: 2 }, { a: 1, b: 2 }], true],
  [{ not: null }, undefined, false],
  [{ matches: 'undefined' }, undefined, false],
  [{ atLeast: 2, atMost: 3 }, 4, false],
  [{ a: null }, undefined, false],
])('%j against %j is %s', (expected, actual, result) => {
  expect(matches(expected, actual)).toBe(result);
});

test('the JSON Schema takes every test that ships, and not a misspelt one', () => {
  const validate = new Ajv({ strict: false, inlineRefs: false, code: { optimize: false } }).compile(testFileSchema());
  const files = readdirSync('scripts', { recursive: true }).filter((file) => file.endsWith('.test.yaml'));
  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    const content = parse(readFileSync(`scripts/${file}`, 'utf8'), { merge: true, maxAliasCount: -1 });
    expect(validate(content), `${file}: ${JSON.stringify(validate.errors?.[0])}`).toBe(true);
  }
  expect(validate(parse(one('alice sends INVITE: { too: 1 }')))).toBe(false);
  expect(validate(parse(one('alice recieves 200')))).toBe(false);
});

test('a session that keeps itself busy fails its test instead of hanging it', async () => {
  const Spin = defineFeature({ name: 'Spin', summary: 'Spins.', run: ({ session }) => session.startTimer('again', 0) });
  const project = await openProject({
    plugins: [{ Spin }],
    files: { 'a.featurescript': 'plan "::::" { at SipAccess_SessionStart, SipAccess_ServiceTimer { run Spin } }' },
  });
  const play = ({ step }) => step('alice sends INVITE', { to: '1' });
  await expect(project.simulate({ peers: { alice: {} } }, play)).rejects.toThrow('round in circles');
});
