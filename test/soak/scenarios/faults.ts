/** Two gateways on three Cassandra nodes carry messages while one thing after another fails. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startCassandra } from '../../support/cassandra.ts';
import { until } from '../../support/namespace.ts';
import { atLeast, atMost, figure, none, timed } from '../figures.ts';
import { Admin, copyOf, NEVER_OVERLOADED, outputOf, signalbox } from '../gateways.ts';
import { CHARGING_SECTIONS } from '../network/charging-server.ts';
import { ss7Section } from '../network/core.ts';
import { ACKNOWLEDGED } from '../network/ledger.ts';
import { startNetwork } from '../network/network.ts';

const KILLED = 1;
/** What was settled this shortly before a kill may not have reached the disk. */
const CRASH_WINDOW_MS = 250;

export default async function ({ isShort }) {
  const cassandra = await startCassandra({ nodes: 3 });
  const network = await startNetwork();
  const { ledger, core, charging } = network;
  const admins = [new Admin(0), new Admin(1)];
  const folders = admins.map((_, index) =>
    copyOf('sms-gateway', {
      node: { id: index, name: `gateway${index}` },
      sip: { listen: [`udp://127.0.0.1:${5060 + 100 * index}`], nextHop: 'sip:127.0.0.1:5070' },
      ss7: ss7Section(index),
      admin: { listen: new URL(admins[index].url).host },
      store: { cassandra: cassandra.settings },
      ...CHARGING_SECTIONS,
      ...NEVER_OVERLOADED,
    }),
  );
  await outputOf(signalbox(isShort, 'store', 'create-schema', folders[0]));
  const gateways = folders.map((folder) => signalbox(isShort, 'serve', folder));
  const allReady = () => Promise.all(admins.map((admin) => admin.ready()));
  await allReady();
  await network.phones.registerAll();

  const pause = () => sleep(isShort ? 1000 : 4000);
  const deploysMs = [];
  const adoptionsMs = [];
  let deploys = 0;
  const change = () => ({ 'note.featurescript': `// Revision ${++deploys}.\n` });
  const deployAt = async (index) => {
    const askedAt = performance.now();
    const { revision } = await admins[index].deploy(change());
    await until(
      'the other node to adopt it',
      async () => (await admins[1 - index].api('status')).revision === revision,
    );
    deploysMs.push(performance.now() - askedAt);
    const [first, second] = await Promise.all(
      admins.map(async (admin) => Date.parse((await admin.api('status')).loadedAt)),
    );
    adoptionsMs.push(Math.abs(first - second));
    await pause();
  };
  const cut = async (...wires) => {
    for (const wire of wires) wire.cut();
    await pause();
    for (const wire of wires) wire.mend();
    await allReady();
  };
  let killedAt = 0;
  let healedAt = 0;
  let missedRevision = '';

  await network.carrying(isShort ? 10 : 50, async () => {
    await pause();
    await deployAt(0);
    await cassandra.kill(2);
    await pause();
    await deployAt(1);

    killedAt = performance.now();
    await gateways[KILLED].stop('SIGKILL');
    missedRevision = (await admins[0].deploy(change())).revision;
    gateways[KILLED] = signalbox(isShort, 'serve', folders[KILLED]);
    await allReady();
    if ((await admins[KILLED].api('status')).revision === missedRevision) missedRevision = '';
    await pause();

    await cut(...core.wires);
    await deployAt(0);
    await cut(charging.wire);
    await deployAt(1);
    healedAt = performance.now();
    await pause();
  });

  const sumOf = async (metric) => (await admins[0].metric(metric)) + (await admins[1].metric(metric));
  const left = async () => sumOf('(?:sessions_active|charging_spooled|ss7_dialogues|revisions_retiring)');
  await until('the gateways to settle', async () => (await left()) === 0).catch(() => {});
  const leftOver = await left();
  const relayed = await sumOf('feature_events_total\\S*RelayedToOtherNode');
  await Promise.all(gateways.map((gateway) => gateway.stop('SIGTERM')));
  await cassandra.stop();

  const recorded = await acceptedInRecords(isShort, folders);
  const costs = charging.costs();
  const submissions = ledger.messages.filter(({ kind }) => kind === 'submission');
  const differing = (counts) =>
    submissions.filter(({ id, outcome }) => (counts.get(id) ?? 0) !== Number(outcome === ACKNOWLEDGED));
  const isInCrash = ({ gateway, sentAt, endedAt }) =>
    gateway === KILLED && sentAt <= killedAt && endedAt > killedAt - CRASH_WINDOW_MS;
  const reconciled = (what, counts) => [
    figure(
      `submissions whose ${what} differs from what the phone was told: in the crash window`,
      differing(counts).filter(isInCrash).length,
    ),
    none(
      'the same, outside it',
      differing(counts).filter((message) => !isInCrash(message)),
    ),
  ];
  const entries = [...charging.entries.values()];
  return [
    ...network.figures(),
    timed(
      none(
        'failures once all was mended',
        ledger.messages.filter(({ sentAt, outcome }) => sentAt > healedAt && outcome !== ACKNOWLEDGED),
      ),
    ),
    atLeast('delivery reports relayed to the node that waited', relayed, 1),
    figure('debits, refunds', [1, -1].map((sign) => entries.filter((units) => units === sign).length).join(', ')),
    ...reconciled('charge', costs),
    ...reconciled('record', recorded),
    figure(
      `slowest of ${deploysMs.length} deploys, from the request until both nodes ran it`,
      Math.max(...deploysMs) / 1000,
      's',
    ),
    timed(atMost('longest that one node took to follow the other', Math.max(...adoptionsMs) / 1000, 2, 's')),
    none('deploys that the restarted node had missed when it was ready', missedRevision ? 1 : 0),
    none('sessions, dialogues, spooled requests and old revisions left', leftOver),
  ];
}

/** How many records say that the service centre accepted each submission, by Call-ID. */
async function acceptedInRecords(isShort, folders) {
  const options = ['--format', 'csv', '--no-header', '--columns', 'OC-Call-Id,Number-Of-Messages-Sent'];
  const places = folders.map((folder) => join(folder, '.signalbox', 'records'));
  const table = await outputOf(signalbox(isShort, 'cdr', 'list', ...options, ...places));
  const counts = new Map();
  for (const [, callId] of table.matchAll(/,(submission-\d+),1\r/g)) counts.set(callId, (counts.get(callId) ?? 0) + 1);
  return counts;
}
