import { expect, onTestFinished, test } from 'vitest';
import { RECORDS_SUBSYSTEM } from '../../../../runtime/adapters/charging/records.ts';
import { SeededRandom } from '../../../../runtime/host/virtual/seeded-random.ts';
import { VirtualHost } from '../../../../runtime/host/virtual/virtual-host.ts';
import { entriesOf, finishedFiles, openLog, scratchFolder } from '../../records/fixtures.ts';
import { CHARGE_EVERYTHING, startSmsGateway } from './sms-gateway.ts';

const MESSAGES = 10_000;
const OPENING_BALANCE = 100_000;
const SEED = Number(process.env.SIGNALBOX_SEED ?? 1);
const NUMBERS = Array.from({ length: 20 }, (_, index) => `4477009002${String(index).padStart(2, '0')}`);

/** One SIP datagram in twenty comes again later, and one in fifty is lost, so that its sender retransmits. */
function disturbDatagrams({ network, clock }, random) {
  const bind = network.bindDatagram.bind(network);
  network.bindDatagram = (local, receive) =>
    bind(local, (bytes, from) => {
      const draw = random.integer(100);
      if (draw >= 2) receive(bytes, from);
      if (draw >= 95) clock.after(random.integer(3000), () => receive(bytes, from));
    });
}

test(`${MESSAGES} messages reconcile through failures, delays and retransmissions`, async () => {
  const random = new SeededRandom(SEED);
  const mostly = (usual, count, ...faults) =>
    Array.from({ length: count }, () => faults[random.integer(5 * faults.length)] ?? usual);
  const host = new VirtualHost({ seed: SEED });
  disturbDatagrams(host, random);
  const ocsFaults = [
    { after: '1s' },
    { after: '1999ms' },
    { after: '2s' },
    { after: '7s' },
    { after: '40s' },
    { silence: true },
    { lost: true },
    { result: 3004 },
    { result: 3002 },
    { result: 4002 },
    { result: 5012 },
  ];
  const ocsAnswers = mostly({}, 2 * MESSAGES, ...ocsFaults).map((answer) =>
    random.integer(500) === 0 ? { disconnect: true } : answer,
  );
  const mapAnswers = () => mostly('accept', MESSAGES, 'systemFailure', 'abort', 'silence', { after: '900ms' });
  const phones = NUMBERS.map((number) => [
    `p${number}`,
    { number: `+${number}`, report: mostly('RP-ACK', 500, 'none', 'MEMORY_CAPACITY_EXCEEDED', 'PROTOCOL_ERROR') },
  ]);
  const world = await startSmsGateway(host, {
    peers: {
      ...Object.fromEntries(phones),
      hlr: {},
      smsc: { on: { moForwardSM: mapAnswers() } },
      msc: { on: { mtForwardSM: mapAnswers() } },
      ocs: { answer: [...ocsAnswers, {}], balance: OPENING_BALANCE },
    },
    subscribers: Object.fromEntries(
      NUMBERS.map((number, index) => [number, { registered: index % 5 > 0, imsi: `00101000000${number.slice(-4)}` }]),
    ),
    settings: CHARGE_EVERYTHING,
  });

  const directory = scratchFolder(onTestFinished);
  const files = await openLog(directory, { maxRecords: 5000 });
  const billed = Object.fromEntries(NUMBERS.map((number) => [number, 0]));
  const { engine } = world.gateway;
  let written = 0;
  world.gateway.running(RECORDS_SUBSYSTEM).listeners.push((record) => {
    files.append(record);
    written++;
    for (const message of record.all('SMS-Information')) {
      if (message.get('Number-Of-Messages-Sent')) billed[record.get('Subscription-Id').get('Subscription-Id-Data')]++;
    }
  });
  const recorded = new Map();
  const write = engine.factories.get('records');
  engine.factories.set('records', (call) => ({
    write(avps) {
      recorded.set(call.session, recorded.get(call.session) + 1);
      write(call).write(avps);
    },
  }));
  const recordsPerSession = new Set();
  engine.listeners.push({
    sessionStarted: (session) => recorded.set(session, 0),
    sessionEnded: (session) => recordsPerSession.add(recorded.get(session)) && recorded.delete(session),
  });

  for (let index = 0; index < MESSAGES; index++) {
    const [one, other] = [0, 1].map(() => NUMBERS[random.integer(NUMBERS.length)]);
    if (index % 2 === 0) world.send(`p${one}`, 'text', { to: `+${other}`, text: `Text ${index}` });
    else world.send('smsc', 'text', { from: `+${one}`, to: `+${other}`, text: `Text ${index}` });
    if (index % 1000 === 500 || index % 1000 === 530) world.peers.change('ocs', { switchedOff: index % 1000 === 500 });
    await host.clock.advance(random.integer(1000));
  }
  await host.clock.advance(30 * 60_000);
  await files.close();

  const [ocs, smsc] = ['ocs', 'smsc'].map(world.stateOf);
  const delivered = smsc.submitted + smsc.delivered;
  expect(ocs.debits - ocs.refunds).toBe(delivered);
  expect(Object.fromEntries(NUMBERS.map((number) => [number, OPENING_BALANCE - ocs.balances[number]]))).toEqual(billed);
  expect([engine.sessions.size, recordsPerSession]).toEqual([0, new Set([1])]);
  const stored = (await Promise.all(finishedFiles(directory).map(entriesOf))).flat();
  expect(stored.filter(({ kind }) => kind === 'record').length).toBe(written);
  expect(world.gateway.metrics.find(({ name }) => name === 'charging_spooled').read()).toBe(0);
  // The run must have had its share of trouble, or it shows nothing.
  expect(Math.min(delivered / 10, MESSAGES - delivered, ocs.refunds, ocs.duplicates * 2)).toBeGreaterThan(500);
  await world.stop();
}, 600_000);
