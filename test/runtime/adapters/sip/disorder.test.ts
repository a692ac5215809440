import { defineFeature } from 'signalbox';
import { expect, test } from 'vitest';
import { silentLogger } from '../../../../runtime/host/logger.ts';
import { sdp } from '../../../support/raw-sip.ts';
import { sipWorld } from '../../../support/sip-gateway.ts';

const CALLS = Number(process.env.DISORDERLY_CALLS ?? 150);
const POINTS = ['SipAccess_SubscriberCheck', 'SipLegEnd', 'SipEndSession', 'SipInstructionExecutionFailure'].concat(
  ['SipAccess', 'SipMidSession'].flatMap((family) => [`${family}_PartyRequest`, `${family}_PartyResponse`]),
);

/** Whole numbers below `limit`, the same for each seed. */
function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

const isRequest = ({ start }) => !start.startsWith('SIP/2.0');

/** One call, in which both phones do anything at any time, and a feature now and then waits, fails or hangs up. */
async function disorderlyCall(seed) {
  const roll = dice(seed);
  const pick = (items) => items[roll(items.length)];
  const errors = [];
  let ends = 0;
  const Fickle = defineFeature({
    name: 'Fickle',
    summary: 'Does the unexpected.',
    run({ session }) {
      if (session.point.name === 'SipEndSession') ends++;
      const choice = roll(60);
      if (choice < 12) return new Promise((resolve) => world.host.clock.after(pick([1, 100, 1500]), resolve));
      if (choice === 12) throw new Error('as it was told to');
      if (choice === 13) session.end();
      if (choice === 14) pick(session.legs)?.release();
    },
  });
  const world = await sipWorld({
    plugin: { Fickle },
    script: `plan "::::" { at ${POINTS.join(', ')} { runcritical Fickle } }`,
    sip: { maxCallSeconds: 600 },
    log: { ...silentLogger, error: ({ err }) => err && errors.push(err.stack) },
  });
  const { caller, callee, wait } = world;
  const heard = (phone, pattern) => pick(phone.history.filter(({ name }) => pattern.test(name)));
  const inDialog = () => pick(['BYE', 'INVITE', 'INVITE', 'UPDATE', 'INFO']);
  const offer = () => pick(['', sdp(4000)]);
  const answered = new Set();

  const reply = (phone) => {
    const request = pick(phone.history.filter((message) => isRequest(message) && message.name !== 'ACK'));
    if (!request || answered.has(request.header('Via') + request.name)) return;
    const status = pick([100, 180, 183, 200, 200, 200, 200, 481, 486]);
    if (status >= 200) answered.add(request.header('Via') + request.name);
    const reliable = status === 183 && request.name === 'INVITE' ? { Require: '100rel', RSeq: 1 } : {};
    return phone.reply(request, status, reliable, offer());
  };
  const acknowledge = (phone) => {
    const response = heard(phone, /^(200|183) INVITE/);
    if (response?.name === '200 INVITE') return phone.send(phone.asCaller(response, 'ACK'));
    const RAck = `${response?.header('RSeq')} ${response?.header('CSeq')}`;
    return response && phone.send(phone.asCaller(response, 'PRACK', { RAck }));
  };
  const invite = await caller.send(caller.request('INVITE', { Supported: pick(['100rel', undefined]) }, offer()));
  const moves = [
    ...[caller, callee, callee].flatMap((phone) => [() => reply(phone), () => reply(phone)]),
    ...[caller, caller, callee].map((phone) => () => acknowledge(phone)),
    () => wait(pick([1, 200, 200, 2000, 2000, 33_000])),
    () => roll(4) === 0 && caller.send(caller.alongside(invite, 'CANCEL')),
    () => {
      const response = heard(caller, /^(18.|200) INVITE/);
      return response && caller.send(caller.asCaller(response, inDialog(), {}, offer()));
    },
    () => {
      const relayed = callee.history[0];
      return relayed && callee.send(callee.asCallee(relayed, inDialog(), {}, offer()));
    },
  ];
  const sent = [invite];
  for (const phone of [caller, callee]) {
    const send = phone.send.bind(phone);
    phone.send = (message) => sent.push(message) && send(message);
  }
  for (let count = 5 + roll(60); count > 0; count--) await pick(moves)();
  await wait(3_600_000);

  const finals = [...caller.history, ...callee.history].filter(({ name }) => /^[2-6]/.test(name));
  const statusesFor = (request) =>
    new Set(
      finals
        .filter(
          (final) =>
            final.header('Via').startsWith(request.header('Via')) && final.header('CSeq') === request.header('CSeq'),
        )
        .map(({ name }) => name),
    );
  const requests = sent.filter((message) => isRequest(message) && !['ACK', 'CANCEL'].includes(message.name));
  expect({
    errors,
    ends,
    sessions: world.engine.sessions.size,
    notAnsweredOnce: requests
      .filter((request) => statusesFor(request).size !== 1)
      .map((request) => request.header('CSeq')),
  }).toEqual({ errors: [], ends: 1, sessions: 0, notAnsweredOnce: [] });
}

test.each(Array.from({ length: CALLS }, (_, n) => n + 1))(
  'disorderly call %i has every request answered once, ends once and leaves nothing',
  disorderlyCall,
);
