import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inBlock, marked } from './marked.ts';

function labels(files, trigger?) {
  const { service, at } = marked(files);
  return service.complete(at, trigger).items.map(({ label }) => label);
}

const ANYWHERE = ['Locate', 'Log', 'SetPlan', 'SetField'];
const STATEMENTS = ['run', 'runcritical', 'if', 'call', 'return', 'while', 'do'];
const FIELDS = ['CalledNumber', 'Roaming', 'Access', 'Tier'];

describe('in a block', () => {
  test.each([
    ['|', STATEMENTS],
    ['run |', ['Reject', ...ANYWHERE]],
    ['runcritical Re|', ['Reject', ...ANYWHERE]],
    ['run Reject |', ['status', 'reason']],
    ['run Reject | status 603', ['reason']],
    ['run Reject status 603\n    |', [...STATEMENTS, 'reason']],
    ['run lokate mode |', ['"fast"', '"exact"']],
    ['run Locate mode "|"', ['fast', 'exact']],
    ['run Locate mode "fa|', ['fast', 'exact']],
    ['run Locate cached |', ['true', 'false']],
    ['run Locate list "|"', ['barred']],
    ['run SetField name "|"', ['Roaming', 'Access', 'Tier']],
    ['run SetField name "Tier" value "|"', ['GOLD', 'BASIC']],
    ['run SetField value | name "Roaming"', ['true', 'false']],
    ['run Log message "to {Ca|}"', FIELDS],
    ['run Log message "a {{brace|"', []],
    ['if |', ['session', 'feature', 'LegManager', 'not']],
    ['if not (session.|', FIELDS],
    ['if session.Roaming and session.Access.|', ['LTE', 'WLAN']],
    ['if session.Access == |', ['"LTE"', '"WLAN"', 'session']],
    ['if session.CalledNumber |', ['in list', 'startsWith', 'endsWith', '==', '!=']],
    ['if session.CalledNumber == session.CalledNumber |', ['and', 'or']],
    ['if session.CalledNumber in list "|" { }', ['barred']],
    ['while LegManager.|', ['endSession', 'currentLeg']],
    ['if LegManager.currentLeg.|', ['releaseLeg']],
    ['if session.Roaming { } |', [...STATEMENTS, 'else', 'else if']],
    ['// run |', []],
    ['/* run | */', []],
  ])('%j', (text, expected) => expect(labels(inBlock(text))).toEqual(expected));

  test('a feature that cannot run at the point is left out', () => {
    expect(labels(inBlock('run |', 'SipEndSession'))).toEqual(ANYWHERE);
    expect(labels(inBlock('run |', 'SipAccess_SubscriberPreCreditCheck'))).toContain('Reject');
  });

  test('a named script takes its points from its callers, in any file', () => {
    const files = {
      'a.featurescript': 'featurescript Inner { run | }',
      'b.featurescript': 'featurescript Outer { call Inner }',
    };
    expect(labels({ ...files, 'c.featurescript': inBlock('call Outer', 'SipEndSession') })).toEqual(ANYWHERE);
    expect(labels({ ...files, 'c.featurescript': inBlock('call Outer') })).toContain('Reject');
  });

  test('a script is not offered to itself', () => {
    expect(labels('featurescript A-1 { }\nfeaturescript B { call | }')).toEqual(['A-1']);
  });

  test('a feature replaces the whole word, and brings its required parameters', () => {
    const { service, at, textAt } = marked(inBlock('run Re|jcet'));
    const { location, items } = service.complete(at);
    expect([textAt(location), items[0].snippet]).toEqual(['Rejcet', 'Reject status $1']);
  });

  test('a typed space brings up the list only where something must follow', () => {
    expect(labels(inBlock('run Reject |'), ' ')).toEqual(['status', 'reason']);
    expect(labels(inBlock('run Reject status 603 |'), ' ')).toEqual([]);
    expect(labels(inBlock('if session.Roaming {|}'), '{')).toEqual([]);
  });
});

test('declarations, phases and points, with braces left open above', () => {
  expect(labels('|')).toEqual(['plan', 'featurescript']);
  expect(labels('featurescript Open { if x {\nplan "::::" { |')).toEqual(['before', 'at', 'after']);
  const points = labels('plan "::::" { at SipLegEnd, |');
  expect(points).toContain('SipEndSession');
  expect(points).not.toContain('SipLegEnd');
});

test.each([
  ['se|', ['fields', 'settings', 'lists']],
  ['settings:\n  |', ['::::']],
  ['settings:\n  "::::":\n    |', ['Locate']],
  ['settings:\n  "::::":\n    Locate:\n      |\n      url: x\n', ['timeoutMs', 'source']],
  ['settings:\r\n  "::::":\r\n    Locate:\r\n      source: |\r\n', ['hlr', 'hss']],
  ['settings:\n  "::::":\n    Locate: { source: hlr, | }', ['timeoutMs', 'url']],
])('in settings: %j', (text, expected) => expect(labels({ 'config/a.yaml': text })).toEqual(expected));

test('in a test file', () => {
  expect(labels({ 'a.test.yaml': 'tests:\n  - name: x\n    |' })).toContain('steps');
  expect(labels({ 'a.test.yaml': 'tests:\n  - steps:\n      - alice sends INVITE: { | }' })).toContain('to');
});

test('no request throws, wherever a script or settings are cut short', () => {
  const script = `${inBlock('if not session.Access.LTE or session.CalledNumber in list "barred" { run Log message "{Tier}" } else { call A }')}featurescript A { do { run Locate mode "fast" } while feature.featureTimedOut }`;
  const files = [
    ['a.featurescript', script],
    ['config/a.yaml', 'settings:\n  "::::":\n    Locate: { url: "{Tier}", source: [hlr] }\n'],
  ];
  fc.assert(
    fc.property(fc.constantFrom(...files), fc.nat(), fc.nat(40), ([file, text], place, dropped) => {
      const cut = place % text.length;
      const { service, at } = marked({ [file]: `${text.slice(0, cut)}|${text.slice(cut + dropped)}` });
      for (const method of ['complete', 'hover', 'definition', 'references', 'prepareRename', 'fixable'])
        service[method](at);
      for (const method of ['outline', 'folds', 'format']) expect(service[method](file)).toBeInstanceOf(Array);
    }),
    { seed: 5, numRuns: 400 },
  );
});
