import { describe, expect, test } from 'vitest';
import { diffProjects } from '../../dsl/diff/diff.ts';
import { explainKey } from '../../dsl/explain/explain.ts';
import { parseSelectionKey } from '../../dsl/selection-key.ts';
import { changeRows } from '../../runtime/cli/plans/changes.ts';
import { explanationRows } from '../../runtime/cli/plans/explanation.ts';
import { render } from '../../runtime/cli/plans/rows.ts';
import { analyse } from './support/project.ts';

const script = `featurescript Bar {
    if session.Called in list "premium" { run Reject status 403 } else { run Note }
}
plan "" {
    at SipAccess_SessionCheck { run Note }
    at SipAccess_SubscriberCheck { call Bar }
}
plan ":::gold" { at SipAccess_SessionCheck { run Lookup } }
plan ":::silver" { at SipAccess_SubscriberCheck { } }
`;
const settings = (key, value) => `settings:\n  "${key}":\n    Lookup: ${value}\n`;
const others = { 'lists/premium.csv': '449\n4487\n', 'config/a.yaml': settings(':::gold', '{url: a}') };
const textOf = (rows) =>
  render(rows, (_, text) => text)
    .replace(/(?<=\S) {2,}/g, ' | ')
    .replace(/^ {20,}/gm, '| ');

test('explain shows each block, setting and list with its origin', () => {
  expect(textOf(explanationRows(explainKey(analyse(script, others), parseSelectionKey('p::sipcall:gold'))))).toBe(
    `The key "p::sipcall:gold:" takes its blocks from ":::gold:", "::::".

at SipAccess_SessionCheck | from ":::gold:" main.featurescript:8
| overrides "::::" main.featurescript:5
  run Lookup | main.featurescript:8

at SipAccess_SubscriberCheck | from "::::" main.featurescript:6
  call Bar | main.featurescript:6
    if session.Called in list "premium" | main.featurescript:2
      run Reject status 403 | main.featurescript:2
    else | main.featurescript:2
      run Note | main.featurescript:2

settings of Lookup
  url: "a" | from ":::gold:" config/a.yaml:3
  timeoutMs: 100 | default

lists
  premium: 2 entries, prefix match | lists/premium.csv`,
  );
});

test('explain copes with a project that has errors', () => {
  const analysis = analyse('featurescript A { call A call B } plan "" { at SipEndSession { call A run Nope } }');
  expect(textOf(explanationRows(explainKey(analysis, parseSelectionKey(''))))).toContain('call A (as above)');
});

describe('diff', () => {
  const diff = (text, files = {}) => diffProjects(analyse(script, others), analyse(text, { ...others, ...files }));
  const check = [{ point: 'SipAccess_SubscriberCheck', phase: 'at' }];

  test('follows an edited script into each plan that runs it', () => {
    expect(textOf(changeRows(diff(script.replace('403', '603'))))).toBe(
      `plan "::::" and ":::gold:"
  at SipAccess_SubscriberCheck
    call Bar
      if session.Called in list "premium"
  - |     run Reject status 403 | main.featurescript:2
  + |     run Reject status 603 | main.featurescript:2
      else
        run Note
`.replaceAll('|     ', '| '),
    );
  });

  test('shows a new override against the block that was inherited', () => {
    expect(diff(`${script}plan ":::gold" { at SipAccess_SubscriberCheck { run Log call Bar } }`)).toMatchObject([
      { plans: [':::gold:'], places: check, before: { plan: '::::' }, after: { plan: ':::gold:' } },
    ]);
  });

  test('shows a setting where a feature uses it, even if that takes two keys', () => {
    expect(diff(script, { 'config/b.yaml': settings(':Rocket', '{timeoutMs: 5}') })).toEqual([
      {
        kind: 'settings',
        name: 'Lookup',
        plans: [':Rocket::gold:'],
        places: [{ point: 'SipAccess_SessionCheck', phase: 'at' }],
        values: [{ path: 'timeoutMs', before: 100, after: 5 }],
      },
    ]);
  });

  test('shows the entries and the mode of a list', () => {
    const changes = diff(script, {
      'lists/premium.csv': '449\n4470\n',
      'config/b.yaml': 'lists:\n  ":::gold":\n    premium: {match: exact}\n',
    });
    expect(changes).toMatchObject([
      {
        plans: ['::::'],
        places: check,
        added: { count: 1, examples: ['4470'] },
        removed: { count: 1, examples: ['4487'] },
      },
      { plans: [':::gold:'], before: { match: 'prefix' }, after: { match: 'exact' } },
    ]);
  });

  test.each([
    ['comments and layout', `// new\n${script.replaceAll(' {', '\n{')}`],
    ['an alias and a spelt-out default', script.replace('Reject', 'Refuse mode "soft"')],
    ['a renamed script', script.replaceAll('Bar', 'Barring')],
    ['statements moved into a script', `${script.replace('run Lookup', 'call L')}featurescript L { run Lookup }`],
    ['an override that does the same', `${script}plan ":::gold" { at SipAccess_SubscriberCheck { call Bar } }`],
    ['the order of a list', script, { 'lists/premium.csv': '4487\n449\n' }],
    ['a setting where its feature never runs', script, { 'config/b.yaml': settings(':::silver', '{timeoutMs: 5}') }],
  ])('sees no effect in %s', (_, text, files) => {
    expect(diff(text, files)).toEqual([]);
  });

  test('sees that a return means something else in a script', () => {
    const before = analyse('plan "" { at SipEndSession { if session.Flag { return } run Note } }');
    const after = analyse(
      'featurescript A { if session.Flag { return } } plan "" { at SipEndSession { call A run Note } }',
    );
    expect(diffProjects(before, after)).toHaveLength(1);
  });
});
