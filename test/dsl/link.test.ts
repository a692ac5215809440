import { expect, test } from 'vitest';
import { assemble } from '../../dsl/link/assemble.ts';
import { slotOf } from '../../dsl/plan-table.ts';
import { POINTS } from '../../dsl/points.ts';
import { BlockResult, Outcome } from '../../dsl/program.ts';
import { Compiler, compileProject } from '../../dsl/project.ts';
import { parseSelectionKey } from '../../dsl/selection-key.ts';
import { catalogue } from './support/catalogue.ts';
import { FILE, inPlan, link, runFirstBlock, subjectFor } from './support/project.ts';

const blockAt = (program, key, point, phase = 'at') =>
  program.scopeFor(parseSelectionKey(key)).blocks[
    slotOf(
      POINTS.find(({ name }) => name === point),
      phase,
    )
  ];

function recorder(outcome = Outcome.Succeeded) {
  const ran = [];
  return { ran, feature: (call) => () => ran.push(call) && outcome };
}

test('a more specific plan overrides one block and inherits the rest', () => {
  const program = link(`
    plan "::map:SRI:" { at SipEndSession { } after SipEndSession { } }
    plan ":Rocket:map:SRI" { at SipEndSession { } }`);
  expect(blockAt(program, 'p:Rocket:map:SRI:1', 'SipEndSession')).toMatchObject({
    plan: ':Rocket:map:SRI:',
    location: { line: 3 },
  });
  expect(blockAt(program, 'p:Rocket:map:SRI:1', 'SipEndSession', 'after').plan).toBe('::map:SRI:');
  expect(blockAt(program, 'p:Rocket:map', 'SipEndSession')).toBeUndefined();
});

test("the calls' timer and charging blocks serve the non-call families that have none", () => {
  const program = link(
    'plan ":a" { at SipAccess_ServiceTimer, SipAccess_ChargingAbort, SipAccess_PartyRequest { } } plan "" { at Subscription_ServiceTimer { } }',
  );
  const points = [
    'SipTransaction_ServiceTimer',
    'DirectAccess_ChargingAbort',
    'Subscription_ServiceTimer',
    'SipMidSession_ServiceTimer',
    'SipTransaction_Request',
  ];
  expect(points.map((point) => blockAt(program, ':a', point)?.point)).toEqual([
    'SipAccess_ServiceTimer',
    'SipAccess_ChargingAbort',
    'Subscription_ServiceTimer',
    undefined,
    undefined,
  ]);
});

test('keys that select the same share a scope', () => {
  const program = link('plan ":a:b" { at SipEndSession { } }');
  const [x, y, z] = ['p:a:c::1', 'q:d:b::2', 'p:a:b'].map((key) => program.scopeFor(parseSelectionKey(key)));
  expect(x).toBe(y);
  expect(x).not.toBe(z);
});

test('a feature is linked by its own name, with defaults and its place', () => {
  const { ran, feature } = recorder();
  const program = link(inPlan('runcritical Refuse status 403'), { feature });
  runFirstBlock(subjectFor(program));
  expect(ran).toEqual([{ feature: 'Reject', parameters: { status: 403, mode: 'soft' }, site: program.sites[0] }]);
  expect(program.sites).toMatchObject([
    { id: 0, kind: 'runcritical', text: 'runcritical Reject status 403', location: { file: FILE, line: 2 } },
  ]);
});

test("a session has the engine's fields first, then only those in use", () => {
  const namesIn = (text) => link(inPlan(text)).fields.map(({ name }) => name);
  const given = ['Flag', 'Called', 'Calling', 'Status', 'Count', 'Access'];
  expect(namesIn('')).toEqual(given);
  expect(namesIn('run Deliver')).toEqual([...given, 'Profile']);
  expect(namesIn('run Log message "{IsRegistered}"')).toEqual([...given, 'Registered']);
});

test.each(['");throw 1;("', "');throw 1;('", '`${1}`', '\\', '\u2028*/', '\ud800'])(
  'the text %j stays text',
  (text) => {
    const { ran, feature } = recorder();
    const program = link(
      inPlan(`if session.Called == ${JSON.stringify(text)} { run Note text ${JSON.stringify(text)} }`),
      { feature },
    );
    runFirstBlock(subjectFor(program, { Called: text }));
    expect(ran.map(({ parameters }) => parameters.text)).toEqual([text]);
  },
);

test('tracing can start while a script is paused', () => {
  const program = link(`featurescript A { run Note run Log } ${inPlan('call A return')}`, recorder(Outcome.Pending));
  const subject = subjectFor(program);
  const seen = [];
  const result = runFirstBlock(subject, () => {
    subject.observer = { statement: ({ text }) => seen.push(text) };
    return Outcome.Succeeded;
  });
  expect([result, seen]).toEqual([BlockResult.Finished, ['run Log', 'return']]);
});

test('an image survives being posted, and a large one is linked as its plans are selected', () => {
  const plans = Array.from({ length: 3000 }, (_, n) => `plan ":::p${n}" { at SipEndSession { run Note list ${n} } }`);
  const { image } = new Compiler(catalogue).compile({ [FILE]: plans.join('\n') });
  const linked = [];
  const feature = ({ parameters }) => linked.push(parameters.list) && (() => Outcome.Succeeded);
  const program = assemble(structuredClone(image), catalogue).link({ feature });
  expect(linked).not.toContain(2999);
  expect(runFirstBlock(subjectFor(program, {}, ':::p2999'))).toBe(BlockResult.Finished);
  expect(linked.at(-1)).toBe(2999);
  expect(program.sites.map(({ id }) => id)).toEqual([...plans.keys()]);
});

test('a revision is named by what runs, and there is none with errors', () => {
  const revisionOf = (files) => compileProject(files, catalogue).project?.revision;
  const files = { [FILE]: inPlan('run Note') };
  expect(revisionOf({ ...files, 'a.test.yaml': '' })).toBe(revisionOf(files));
  expect(revisionOf({ ...files, 'lists/a.csv': '1' })).not.toBe(revisionOf(files));
  expect(revisionOf({ [FILE]: inPlan('run Nope') })).toBeUndefined();
});
