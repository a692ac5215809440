import { describe, expect, test } from 'vitest';
import { expectMarked, inPlan } from './support/project.ts';

const plan = (key, blocks) =>
  `plan "${key}" {\n${Object.entries(blocks)
    .map(([point, statements]) => `at ${point.startsWith('Sip') ? point : `SipAccess_${point}`} { ${statements} }\n`)
    .join('')}}\n`;

describe('a field that nothing earlier can have written', () => {
  test('is reported with the features that write it', () => {
    const [tested, required] = expectMarked(inPlan('if session.«Registered» { } run «Deliver» run Lookup'), [
      'unset-field',
      'unset-field',
    ]);
    expect(tested.message).toBe('nothing earlier can have written the field Registered; it is written by Lookup');
    expect(required.message).toContain('Deliver requires the field Profile');
  });

  test.each([
    ['in another branch', inPlan('if session.Flag { run Lookup } else { run «Deliver» }')],
    ['on a path that returns', inPlan('if session.Flag { run Lookup return } run «Deliver»')],
    ['after the call', `featurescript A { run «Deliver» } ${inPlan('call A run Lookup')}`],
    [
      'at a later point',
      plan('', { SessionStart: 'run «Deliver»', SessionCheck: 'run Lookup', PartyRequest: 'run Lookup' }),
    ],
    ['after the answer', plan('', { PartyRequest: 'run «Deliver»', SipMidSession_PartyRequest: 'run Lookup' })],
    ['in another family', plan('', { SipTransaction_Start: 'run Lookup', SessionCheck: 'run «Deliver»' })],
    [
      'in another plan',
      plan('', { SessionStart: 'run ChoosePlan' }) +
        plan(':::gold', { SessionCheck: 'run Lookup' }) +
        plan(':::silver', { PartyRequest: 'run «Deliver»' }),
    ],
    [
      'in a block that the plan overrides',
      plan('', { SessionStart: 'run ChoosePlan', SessionCheck: 'run Lookup' }) +
        plan(':::gold', { SessionCheck: '', PartyRequest: 'run «Deliver»' }),
    ],
  ])('is reported when it is written only %s', (_, text) => {
    expectMarked(text, 'unset-field');
  });

  test.each([
    ['on some path', inPlan('if session.Flag { run Lookup } run Deliver')],
    ['on an earlier turn', inPlan('while session.Flag { run Deliver run Lookup }')],
    ['by a called script', `featurescript A { run Lookup } ${inPlan('call A run Deliver')}`],
    ['before one of its calls', `featurescript A { run Deliver } ${inPlan('call A run Lookup call A')}`],
    ['through a parameter', inPlan('run Set name "Registered" value true if session.Registered { }')],
    ['at an earlier event', plan('', { PartyRequest: 'run Deliver', ServiceTimer: 'run Lookup' })],
    ['in any family before the end', plan('', { SipTransaction_Start: 'run Lookup', SipEndSession: 'run Deliver' })],
    [
      'by a block that serves another family',
      plan('', { ServiceTimer: 'run Lookup', SipTransaction_Response: 'run Deliver' }),
    ],
    [
      'under an earlier session type',
      plan('::sipcall', { SessionStart: 'run Lookup' }) + plan('::map', { SessionCheck: 'run Deliver' }),
    ],
    [
      'before the plan was selected, in a block that it overrides',
      plan('', { SessionStart: 'run Lookup run ChoosePlan' }) +
        plan(':::gold', { SessionStart: '', SessionCheck: 'run Deliver' }).replace(
          'at SipAccess_SessionStart {',
          'at SipAccess_SessionStart, SipLegEnd {',
        ),
    ],
    [
      'under an earlier plan',
      plan('', { SessionStart: 'run ChooseAnyPlan' }) +
        plan(':::a', { PartyResponse: 'run Lookup run SetPlan id "b"' }) +
        plan(':::b', { PartyRequest: 'run Deliver' }),
    ],
  ])('is not reported when it may be written %s', (_, text) => {
    expectMarked(text, []);
  });

  test('is not reported when settings have a feature write it', () => {
    const config = 'fields:\n  Vip: {type: boolean}\nsettings:\n  "::::":\n    Lookup: {into: Vip}\n';
    expectMarked(inPlan('run Lookup if session.Vip { }'), [], { 'config/a.yaml': config });
  });

  test('is not reported on top of an error that may be its cause', () => {
    expectMarked(inPlan('run «Lokup» run Deliver'), 'unknown-feature');
  });
});

describe('plan IDs', () => {
  test('one that nothing selects is reported, with the nearest', () => {
    const [{ fixed }] = expectMarked(
      `${inPlan('run ChoosePlan')} plan «":::glod"» { at SipEndSession { } }`,
      'unselected-plan',
    );
    expect(fixed).toContain('":::gold:"');
  });

  test('one whose feature never runs is reported, and its plan is still checked', () => {
    const [{ message }] = expectMarked('plan «":::gold"» { at SipEndSession { run «Deliver» } }', [
      'unselected-plan',
      'unset-field',
    ]);
    expect(message).toContain('no plan runs ChoosePlan');
  });

  test('a block that comes before its plan can be selected is reported', () => {
    expectMarked(
      `${inPlan('run SetPlan id "a"')} plan ":::a" { at «SipAccess_SubscriberCheck» { } after SipAccess_SubscriberCheck { } }`,
      'unreachable',
    );
  });
});

describe('a feature that talks on a leg', () => {
  const again = { PartyResponse: 'run Announce', ServiceTimer: 'run Announce' };
  const choose = plan('', { SessionStart: 'run ChoosePlan' });

  test('must be run again where its reply and timer arrive', () => {
    const [{ message }] = expectMarked(
      plan('', { SessionCheck: 'run «Announce»', PartyResponse: 'run Announce' }),
      'not-continued',
    );
    expect(message).toMatch(/does not run it again at SipAccess_ServiceTimer$/);
  });

  test('must be run again by the same plan', () => {
    expectMarked(
      choose + plan(':::gold', { SessionCheck: 'run «Announce»' }) + plan(':::silver', again),
      'not-continued',
    );
  });

  test.each([
    ['by an inherited block', choose + plan('', again) + plan(':::gold', { SessionCheck: 'run Announce' })],
    [
      'by the next plan',
      choose + plan(':::gold', { SessionCheck: 'run Announce run SetPlan id "b"' }) + plan(':::b', again),
    ],
    [
      "by the calls' timer block",
      plan('', { SipTransaction_Start: 'run Announce', SipTransaction_Response: 'run Announce', ...again }),
    ],
  ])('may be run again %s', (_, text) => {
    expectMarked(text, []);
  });
});
