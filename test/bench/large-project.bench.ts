/** The CPU for a session in a large project against a small one. Each session picks a subscriber at random. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemHost } from '../../runtime/host/system/system-host.ts';
import { LmdbStore } from '../../runtime/stores/lmdb/lmdb-store.ts';
import { ASSOCIATED_URIS } from '../../runtime/stores/tables.ts';
import { resultOf, sipp, TRAFFIC } from '../interop/sip/sipp.ts';
import { BUILT_SIGNALBOX, Namespace } from '../support/namespace.ts';

const RATE = 2000;
/** First at a lower rate: cold code with a new plan in every session cannot keep up with the full one. */
const RUN_IN = { rate: 800, sessions: 8000 };
/** Longer than SIP's 32 s timers, and long enough for every plan to have been used. */
const WARM_UP_SECONDS = 40;
const WINDOW_SECONDS = 8;
const BATCH = 5000;
const FIRST_NUMBER = 999_000_000_000;
const { clock, random } = systemHost;
const identityOf = (index) => `tel:+${FIRST_NUMBER + index}`;

/** Writes only the rows that a lookup reads: one for each subscriber. */
async function register(folder, to) {
  const store = await LmdbStore.open(folder, clock);
  const now = clock.now();
  for (let start = 0; start < to; start += BATCH) {
    const rows = Array.from({ length: Math.min(BATCH, to - start) }, (_, offset) => {
      const impu = identityOf(start + offset);
      return {
        impu,
        callid: random.token(),
        defaultpublicid: impu,
        privateid: `${start + offset}@ims.example.com`,
        regstate: 'active',
        associateduris: [impu],
        contacts: ['<sip:192.0.2.1:5060>;+g.3gpp.smsip;+sip.instance="<urn:gsma:imei:90420156-025763-0>"'],
        creationtime: now,
        expires: 3600,
        expirytime: now + 3_600_000,
      };
    });
    await Promise.all(rows.map((row) => store.put(ASSOCIATED_URIS, row, 3600)));
  }
  await store.close();
}

const plugin = ({ plans, subscribers }) => `
import { CalledNumber, defineFeature, Registrations } from 'signalbox';
export const PickSubscriber = defineFeature({
  name: 'PickSubscriber', summary: '', writes: [CalledNumber], selectsPlans: ['*'], services: { registrations: Registrations },
  async run({ session, fields, services }) {
    const index = Math.floor(Math.random() * ${subscribers});
    fields.CalledNumber = String(${FIRST_NUMBER} + index);
    session.setKey('planId', 'p' + (index % ${plans}));
    const { active } = await services.registrations.lookUp('tel:+' + fields.CalledNumber);
    if (active.length !== 1) throw new Error('not registered');
  },
});`;

const plan = (index) => `plan ":::p${index}:" {
    at SipTransaction_SubscriberCheck {
        if session.CalledNumber in list "known" { run SipSetHeader name "X-Plan" value "${index}" } else { run SipReject status 404 }
    }
}
`;

function microsecondsEach(size) {
  const lines = (length, line) => Array.from({ length }, (_, index) => line(index)).join('');
  return Namespace.run(async (namespace) => {
    namespace.write({
      'signalbox.yaml': JSON.stringify({
        plugins: ['./pick.mjs'],
        sip: { listen: ['udp://127.0.0.1:5060'], nextHop: 'sip:127.0.0.1:5070' },
      }),
      'pick.mjs': plugin(size),
      'main.featurescript': 'plan "::::" { at SipTransaction_Start { runcritical PickSubscriber } }',
      'plans.featurescript': lines(size.plans, plan),
      'lists/known.csv': lines(size.subscribers, (index) => `${FIRST_NUMBER + index}\n`),
    });
    await register(join(namespace.folder, '.signalbox', 'store'), size.subscribers);
    const gateway = namespace.start(...BUILT_SIGNALBOX, 'serve');
    namespace.start(...sipp(5070, TRAFFIC.message.server));
    await gateway.printed(/"msg":"ready"/);
    const total = RATE * (WARM_UP_SECONDS + WINDOW_SECONDS + 1);
    const send = (rate, count) => {
      const load = ['127.0.0.1:5060', '-s', '447700900123', '-r', rate, '-m', count, '-timeout', 80];
      return namespace.start(...sipp(5080, [...TRAFFIC.message.client, ...load]));
    };
    await send(RUN_IN.rate, RUN_IN.sessions).exited;
    const client = send(RATE, total);
    await sleep(WARM_UP_SECONDS * 1000);
    const before = gateway.cpuSeconds;
    await sleep(WINDOW_SECONDS * 1000);
    const spent = gateway.cpuSeconds - before;
    const { successful } = await resultOf(client);
    if (!(successful >= total * 0.99)) throw new Error(`only ${successful} of ${total} passed:\n${gateway.output}`);
    return (spent * 1e6) / (RATE * WINDOW_SECONDS);
  });
}

export default async function () {
  const small = await microsecondsEach({ plans: 1, subscribers: 10 });
  const large = await microsecondsEach({ plans: 10_000, subscribers: 1_000_000 });
  return [
    {
      name: 'CPU for a session with a plan, a list and a registration lookup: small project',
      value: small,
      unit: 'µs',
    },
    {
      name: 'The same with 10,000 plans, a million list entries and a million registrations',
      value: large,
      unit: 'µs',
    },
    { name: 'Large project against small', value: large / small, unit: '×', target: '1.3× or less' },
  ];
}
