import { describe, expect, test } from 'vitest';
import { findPoint } from '../../dsl/check/point-names.ts';
import { MAX_CALL_DEPTH } from '../../dsl/limits.ts';
import { POINTS } from '../../dsl/points.ts';
import { Compiler } from '../../dsl/project.ts';
import { catalogue } from './support/catalogue.ts';
import { analyse, expectMarked, FILE, inPlan } from './support/project.ts';

const others = { 'lists/premium.csv': '449\n' };

test.each([
  ['run «Rejcet» status 403', 'unknown-feature', 'did you mean "Reject"', 'run Reject status 403'],
  ['run «REJECT» status 403', 'name-case', 'is spelt Reject', 'run Reject status 403'],
  ['run Reject «stauts» 403', 'unknown-parameter', 'did you mean "status"', 'run Reject status 403'],
  ['run Deliver «constructor» 1', 'unknown-parameter', 'Deliver takes none'],
  ['run «Reject»', 'missing-parameter', 'needs the parameter status', 'run Reject status 400'],
  ['run Reject status «"403"»', 'wrong-type', 'takes a whole number, not "403"', 'run Reject status 403'],
  ['run Reject status «403.5»', 'wrong-type', 'a whole number'],
  ['run Reject status «200»', 'invalid-value', 'at least 400'],
  ['run Reject status 403 mode «"sotf"»', 'invalid-value', '"soft" or "hard"', 'run Reject status 403 mode "soft"'],
  ['run Reject status 403 «status» 404', 'duplicate-parameter', 'twice'],
  ['run Log message "\\"{Called} {«Caled»}"', 'unknown-field', '"Called"', 'run Log message "\\"{Called} {Called}"'],
  ['run Set name "«Flga»" value true', 'unknown-field', '"Flag"', 'run Set name "Flag" value true'],
  ['run Set name "Flag" value «1»', 'wrong-type', 'the field Flag holds true or false'],
  ['run Route list "«premum»"', 'unknown-list', '"premium"', 'run Route list "premium"'],
  ['if session.«Flga» { }', 'unknown-field', 'did you mean "Flag"', 'if session.Flag { }'],
  ['if session.«flag» { }', 'name-case', 'is spelt Flag', 'if session.Flag { }'],
  ['if «Flag» { }', 'unknown-name', 'session.Flag', 'if session.Flag { }'],
  ['if «sesion».Count > 1 { }', 'unknown-name', '"session"', 'if session.Count > 1 { }'],
  ['if session.Access.«WLNA» { }', 'unknown-enum-value', '"WLAN"', 'if session.Access.WLAN { }'],
  ['if session.Access == "«DSL»" { }', 'unknown-enum-value', 'can be 3GPP, WLAN or call'],
  ['if session.Access == «WLAN» { }', 'wrong-type', 'double quotes', 'if session.Access == "WLAN" { }'],
  ['if «session.Access» { }', 'wrong-type', 'session.Access.3GPP'],
  ['if «session.Called» { }', 'wrong-type', 'holds text'],
  ['if «session.Flag.YES» { }', 'wrong-type', 'means nothing'],
  ['if «session.Profile» == 1 { }', 'wrong-type', 'cannot test'],
  ['if session.Called == «0044» { }', 'wrong-type', 'not 0044', 'if session.Called == "0044" { }'],
  ['if session.Count == «9007199254740993» { }', 'invalid-value', 'too many digits'],
  ['if «session.Count startsWith "4"» { }', 'wrong-type', 'does not apply'],
  ['if «session.Count == session.Called» { }', 'wrong-type', 'but the field Called holds text'],
  ['if «session.Count» in list "premium" { }', 'wrong-type', 'a list holds text'],
  ['if session.Called in list "«barred»" { }', 'unknown-list', 'add lists/barred.csv'],
  ['run Note if feature.«featureTimeOut» { }', 'unknown-outcome', '"featureTimedOut"'],
  ['if «LegManager.endSesion» { }', 'unknown-predicate', '"LegManager.endSession"', 'if LegManager.endSession { }'],
  ['call «Missing»', 'unknown-script', 'unknown script "Missing"'],
  ['run «Record»', 'wrong-point', 'cannot run at SipAccess_SubscriberCheck; it runs at SipEndSession'],
  ['return «run Note\nrun Note»', 'unreachable', 'never run', 'return'],
  ['if session.Flag { return } else { return } «run Note»', 'unreachable', 'never run'],
  ['if «false» { }', 'constant-condition', 'always false'],
  ['if «session.Flag or not session.Flag» { }', 'constant-condition', 'always true'],
  ['if «session.Access.WLAN and session.Access.3GPP» { }', 'constant-condition', 'always false'],
  ['if «session.Called != "1" or session.Called != "2"» { }', 'constant-condition', 'always true'],
  ['if «session.Status > 400 and session.Status < 300» { }', 'constant-condition', 'always false'],
  [
    'if session.Status >= 400 { } else if «session.Status == 486» { }',
    'constant-condition',
    'given the conditions before',
  ],
  ['if session.Called startsWith "4" { if «session.Called startsWith "4"» { } }', 'constant-condition', 'always true'],
  ['if «feature.featureTimedOut» { }', 'constant-condition', 'has not run a feature'],
  ['while «feature.featureTimedOut» { run Note }', 'constant-condition', 'has not run a feature'],
  ['while «true» { run Note }', 'constant-condition', 'always true'],
])('%j', (statements, code, message, fixed) => {
  const [diagnostic] = expectMarked(inPlan(statements), code, others);
  expect(diagnostic.message).toContain(message);
  if (fixed) expect(diagnostic.fixed).toBe(inPlan(fixed));
});

test.each([
  'run Refuse status 403 run Lookup if session.IsRegistered { }',
  'if session.Status > 1 or session.Status <= 1 { }',
  'if session.Flag { run Note if session.Flag { } }',
  'while true { run Note if not feature.featureTimedOut { return } }',
  'while not feature.featureTimedOut { run Note }',
  'while session.Flag { if feature.featureTimedOut { return } run Note }',
  'if session.Access == session.Called { }',
])('has nothing against %j', (statements) => {
  expectMarked(inPlan(statements), []);
});

test('two wrong conditions are not taken to be the same', () => {
  expectMarked(inPlan('if session.«Nope» { } else if session.«Nor» { }'), ['unknown-field', 'unknown-field']);
});

describe('declarations', () => {
  test.each([
    ['plan "" { at «SipAcess_SessionCheck» { } }', 'unknown-point', '"SipAccess_SessionCheck"'],
    ['plan «":::::"» { }', 'invalid-key', 'five fields'],
    ['plan «"*: Rocket"» { }', 'suspicious-key', 'empty field'],
    ['plan "a" { at SipEndSession { } } plan "a::::" { at «SipEndSession» { } }', 'duplicate-block', `${FILE}:1`],
    [
      'plan "" { at SipTransaction_Request, «SipTransaction_PartyRequest» { } }',
      'duplicate-block',
      'SipTransaction_Request',
    ],
    ['featurescript A { }\nfeaturescript «A» { }', 'duplicate-script', `${FILE}:1`],
    ['featurescript A { call «A» }', 'recursion', 'A calls A'],
    [
      'featurescript A { call B } featurescript B { call C } featurescript C { call «B» }',
      'recursion',
      'B calls C calls B',
    ],
    ['featurescript «A» { call B } featurescript B { }', 'unused-script', 'nothing calls'],
    [
      'featurescript A { run «Record» } plan "" { at SipEndSession, SipLegEnd { call A } }',
      'wrong-point',
      'at SipLegEnd;',
    ],
  ])('%j', (text, code, message) => {
    expect(expectMarked(text, code)[0].message).toContain(message);
  });

  test('a chain of calls may be long, but not endless', () => {
    const chain = (length) =>
      inPlan('call S1') +
      Array.from(
        { length },
        (_, n) => `featurescript S${n + 1} { ${n + 1 < length ? `call S${n + 2} call S${n + 2}` : ''} }`,
      ).join('\n');
    expect(analyse(chain(MAX_CALL_DEPTH)).diagnostics).toEqual([]);
    expect(new Set(analyse(chain(20_000)).diagnostics.map(({ code }) => code))).toEqual(new Set(['too-deep']));
  });

  test('names that a broken settings file may declare are not reported', () => {
    const { diagnostics } = analyse(inPlan('if session.Vip { }'), { 'config/a.yaml': 'fields: [' });
    expect(diagnostics.map(({ file }) => file)).toEqual(['config/a.yaml']);
  });
});

describe('points', () => {
  test.each([
    ['SipAccess_NetworkPreCreditCheck', 'SipAccess_NetworkCheck'],
    ['SIPAccess_SessionAccept', 'SipAccess_SessionAccept'],
    ['Sip_Mid_Session_Party_Response', 'SipMidSession_PartyResponse'],
    ['SipTransaction_PartyResponse', 'SipTransaction_Response'],
    ['SubscriptionSipRequest', 'Subscription_Request'],
    ['SubscriptionAccept', 'Subscription_Accept'],
    ['DirectAccessNetworkCheck', 'DirectAccess_NetworkCheck'],
  ])('%s is %s', (alias, name) => {
    expect(findPoint(alias).name).toBe(name);
  });

  test('no two points share a spelling', () => {
    expect(POINTS.map(({ name }) => findPoint(name.toUpperCase()))).toEqual(POINTS);
  });
});

test('a compiler checks again only what a change can affect', () => {
  const compiler = new Compiler(catalogue);
  const files = {
    [FILE]: inPlan('call A if session.Called in list "vip" { }'),
    'a.featurescript': 'featurescript A { }',
  };
  const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
  const first = compiler.check(files);
  const second = compiler.check({ ...files, 'a.featurescript': '' });
  const third = compiler.check({ ...files, 'lists/vip.csv': '44\n' });
  expect([first, second, third].map(codesOf)).toEqual([['unknown-list'], ['unknown-script', 'unknown-list'], []]);
  expect(second.files.get(FILE)).toBe(first.files.get(FILE));
  expect(third.files.get(FILE).sections[0].syntax).toBe(first.files.get(FILE).sections[0].syntax);
});

test('a call to a very long name is an unknown script, also beside a syntax error', () => {
  const text = `${inPlan(`call A${'a'.repeat(70_000)}`)}\nfeaturescript {}`;
  const { diagnostics } = new Compiler(catalogue).compile({ [FILE]: text }, { revision: 'r' });
  expect(diagnostics.map(({ code }) => code)).toContain('unknown-script');
});
