import {
  CALLED_PARTY,
  CALLING_PARTY,
  defineFeature,
  defineField,
  definePredicate,
  defineService,
  provideService,
  sipLeg,
} from 'signalbox';
import { describe, expect, test } from 'vitest';
import { Plugins } from '../../../runtime/engine/plugins.ts';
import { compile, sipWorld } from '../../support/sip-gateway.ts';

const Verdict = defineField({ name: 'Verdict', type: 'string', summary: 'For tests.' });
const feature = (name, run, more = {}) => defineFeature({ name, summary: name, run, ...more });
const never = () => new Promise(() => {});

/** `run Note text "x"` adds to `notes`; without text, it adds the point. */
async function world(script, ...features) {
  const notes = [];
  const Note = feature(
    'Note',
    ({ session, parameters }) => void notes.push(parameters.text ?? `${session.phase} ${session.point.name}`),
    {
      parameters: { type: 'object', properties: { text: { type: 'string' } } },
    },
  );
  const plan = script.includes('plan "') ? script : `plan "::::" { ${script} }`;
  return { notes, ...(await sipWorld({ script: plan, plugin: { Note, features } })) };
}

describe('points', () => {
  test('a call passes its points and phases in order', async () => {
    const { notes, connect } = await world(`
      after SipAccess_SessionStart { run Note } before SipAccess_SessionStart { run Note }
      at SipAccess_SubscriberCheck, SipAccess_PartyRequest, SipAccess_PartyResponse, SipMidSession_PartyRequest,
        SipMidSession_PartyResponse, SipLegEnd, SipEndSession { run Note }`);
    await (await connect()).hangUp();
    expect(notes).toEqual([
      'before SipAccess_SessionStart',
      'after SipAccess_SessionStart',
      'at SipAccess_SubscriberCheck',
      'at SipAccess_PartyResponse',
      'at SipAccess_PartyRequest',
      'at SipMidSession_PartyRequest',
      'at SipMidSession_PartyResponse',
      'at SipLegEnd',
      'at SipLegEnd',
      'at SipEndSession',
    ]);
  });

  test('ending the session finishes the point, and skips the rest of set-up', async () => {
    const { notes, caller, callee } = await world(`
      at SipTransaction_Start { run SipReject status 403 if LegManager.endSession { run SipReject status 500 } }
      after SipTransaction_Start, SipTransaction_SubscriberCheck, SipEndSession { run Note }`);
    await caller.send(caller.request('MESSAGE'));
    caller.got('403 MESSAGE');
    callee.got();
    expect(notes).toEqual(['after SipTransaction_Start', 'after SipEndSession']);
  });

  test('a new plan counts from the next block, and a session keeps its revision', async () => {
    const script = (
      text,
    ) => `plan "::::" { before SipAccess_SessionStart { run SetPlan id "gold" run Note text "same block" } }
      plan ":::gold:" { at SipAccess_SessionStart, SipEndSession { run Note text "${text}" } }`;
    const { notes, engine, connect } = await world(script('old'));
    const first = await connect();
    engine.revision = engine.link(compile(engine.plugins, { 'main.featurescript': script('new') }));
    await (await connect()).hangUp();
    await first.hangUp();
    expect(notes).toEqual(['same block', 'old', 'same block', 'new', 'new', 'old']);
  });
});

describe('a feature that goes wrong', () => {
  const report = `if feature.featureCannotStart { run Note text "cannot start" } else if feature.featureTimedOut { run Note text "timed out" }
    else if feature.featureFailedToExecute { run Note text "failed" } else if feature.featureIssuedWarning { run Note text "warned" }`;
  const fail = () => {
    throw new Error('broken');
  };

  test.each([
    ['failed', 'FailedDuringExecution', feature('Faulty', fail)],
    ['failed', 'FailedDuringExecution', feature('Faulty', async () => fail())],
    [
      'failed',
      'FailedDuringExecution',
      feature('Faulty', ({ fields }) => void (fields.Verdict = 'x'), { reads: [Verdict] }),
    ],
    ['timed out', 'TimedOut', feature('Faulty', never)],
    ['cannot start', 'FailedToStart', feature('Faulty', fail, { requires: [Verdict] })],
    [
      'cannot start',
      'FailedToStart',
      feature('Faulty', fail, { services: { absent: defineService({ name: 'absent', summary: '' }) } }),
    ],
    ['warned', 'IssuedWarning', feature('Faulty', ({ warn }) => warn('careful'))],
  ])('is seen as "%s" and counted as %s, and the script goes on', async (outcome, counter, faulty) => {
    const { notes, caller, callee, wait, engine } = await world(
      `at SipTransaction_Start { run Faulty ${report} }`,
      faulty,
    );
    await caller.send(caller.request('MESSAGE'));
    await wait(2000);
    await callee.reply(callee.inbox[0], 200);
    expect(notes).toEqual([outcome]);
    expect(engine.counters.get('Faulty')[counter].value).toBe(1);
  });

  test('holds up no other session, and cannot write fields after its time-out', async () => {
    let finish;
    const Slow = feature(
      'Slow',
      async ({ fields }) => {
        await new Promise((resolve) => (finish = resolve));
        fields.Verdict = 'late';
      },
      { writes: [Verdict] },
    );
    const script = `at SipAccess_SessionStart { run Slow } at SipEndSession { if session.Verdict == "late" { run Note } }`;
    const { notes, caller, callee, wait } = await world(script, Slow);
    await caller.send(caller.request('INVITE'));
    await caller.send(caller.request('MESSAGE'));
    await callee.reply(callee.got('MESSAGE'), 200);
    await wait(2000);
    finish();
    await callee.reply(callee.got('INVITE'), 486);
    expect(notes).toEqual([]);
  });

  test.each([
    ['runcritical', 'runcritical Faulty'],
    ['an endless loop', 'while not LegManager.endSession { run SipRemoveHeader name "X" }'],
    ['a predicate that throws', 'if Test.broken { return }'],
  ])('%s answers 500, and every phase of the end still runs', async (_case, statement) => {
    const script = `at SipTransaction_Start { ${statement} run Note } after SipTransaction_Start { run Note }
      before SipEndSession { runcritical Faulty } after SipEndSession { run Note }`;
    const { notes, caller, callee } = await world(
      script,
      feature('Faulty', fail),
      definePredicate({ name: 'Test.broken', summary: '', test: fail }),
    );
    await caller.send(caller.request('MESSAGE'));
    caller.got('500 MESSAGE');
    callee.got();
    expect(notes).toEqual(['after SipEndSession']);
  });

  test('runcritical in an answered call sends BYE both ways', async () => {
    const { caller, callee, connect } = await world(
      'at SipMidSession_PartyRequest { runcritical Faulty }',
      feature('Faulty', fail),
    );
    await caller.send(caller.asCaller((await connect()).answer, 'INFO'));
    expect(caller.inbox.at(-1).name).toBe('BYE');
    callee.got('BYE');
  });
});

describe('waiting', () => {
  test('CANCEL gets 200 and 487 at once, and aborts the feature', async () => {
    let aborted;
    const Query = feature('Query', ({ signal }) => {
      aborted = signal;
      return never();
    });
    const { notes, caller, callee } = await world(
      'at SipAccess_SessionStart { run Query run Note } at SipEndSession { run Note }',
      Query,
    );
    const invite = await caller.send(caller.request('INVITE'));
    await caller.send(caller.alongside(invite, 'CANCEL'));
    caller.got('100 INVITE', '200 CANCEL', '487 INVITE');
    callee.got();
    expect([aborted.aborted, notes]).toEqual([true, ['at SipEndSession']]);
  });

  test('CANCEL while the 200 waits in a script still hangs up on the callee', async () => {
    const { caller, callee, dial } = await world('at SipAccess_PartyResponse { run Query }', feature('Query', never));
    const { invite, relayed } = await dial();
    await callee.reply(relayed, 200);
    await caller.send(caller.alongside(invite, 'CANCEL'));
    caller.got('200 CANCEL', '487 INVITE');
    callee.got('ACK', 'BYE');
  });

  test("a session's events wait in order", async () => {
    const { caller, callee, dial, wait } = await world(
      'at SipAccess_PartyResponse { run Query }',
      feature('Query', never, { timeoutMs: 50 }),
    );
    const { relayed } = await dial();
    for (const status of [180, 183, 486]) await callee.reply(relayed, status);
    caller.got();
    await wait(150);
    caller.got('180 INVITE', '183 INVITE', '486 INVITE');
  });

  test('a suspended leg waits for every holder', async () => {
    const Delay = feature('Delay', ({ session }) => {
      const leg = session.leg(CALLED_PARTY);
      if (session.event.kind === 'timer') return leg.resume(session.event.name);
      for (const [holder, delayMs] of [
        ['credit', 100],
        ['announcement', 300],
      ]) {
        leg.suspend(holder);
        session.startTimer(holder, delayMs);
      }
    });
    const { caller, callee, wait } = await world(
      'at SipAccess_SessionStart, SipAccess_ServiceTimer { run Delay }',
      Delay,
    );
    await caller.send(caller.request('INVITE'));
    await wait(299);
    callee.got();
    await wait(1);
    await callee.reply(callee.got('INVITE'), 486);
  });

  test('a message is handed to the session that holds its key, which has outlived its 202', async () => {
    const Pair = feature('Pair', ({ session }) => {
      if (session.point.role === 'request') {
        sipLeg(session, 'report').respond(200);
        session.cancelTimer('report');
      } else if (!session.handOver('key', 'report')) {
        session.correlate('key');
        session.startTimer('report', 60_000);
        sipLeg(session, CALLING_PARTY).respond(202);
      }
    });
    const { caller, callee, engine } = await world(
      'at SipTransaction_Start, SipTransaction_Request { run Pair }',
      Pair,
    );
    await caller.send(caller.request('MESSAGE'));
    expect(engine.sessions.size).toBe(1);
    await caller.send(caller.request('MESSAGE'));
    caller.got('202 MESSAGE', '200 MESSAGE');
    callee.got();
    expect(engine.correlations.size).toBe(0);
  });
});

describe('plugins', () => {
  test('can replace a service', async () => {
    const Greeting = defineService({ name: 'greeting', summary: '', standard: () => 'standard' });
    const Greet = feature(
      'Greet',
      ({ session, services }) => void sipLeg(session, CALLING_PARTY).respond(200, services.greeting),
      {
        services: { greeting: Greeting },
      },
    );
    const { caller } = await world(
      'at SipTransaction_Start { run Greet }',
      Greet,
      provideService(Greeting, () => 'replaced'),
    );
    await caller.send(caller.request('MESSAGE'));
    expect(caller.got('200 MESSAGE').start).toBe('SIP/2.0 200 replaced');
  });

  test('cannot declare a name twice, in any case', () => {
    const modules = ['Bar', 'BAR'].map((name) => ({ name: `./${name}.ts`, exports: { it: feature(name, () => {}) } }));
    expect(() => new Plugins(modules)).toThrow('plugin ./BAR.ts: the feature BAR is already declared by ./Bar.ts');
  });
});
