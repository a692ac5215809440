/** The relay takes messages and calls under virtual time, without sockets, while it is deployed to again and again. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { sipSubsystem } from '../../../runtime/adapters/sip/subsystems.ts';
import { Gateway } from '../../../runtime/gateway/gateway.ts';
import { silentLogger as log } from '../../../runtime/host/logger.ts';
import { VirtualHost } from '../../../runtime/host/virtual/virtual-host.ts';
import { deploy } from '../../../runtime/project/live/deploy.ts';
import { LiveProject } from '../../../runtime/project/live/live-project.ts';
import { loadProject } from '../../../runtime/project/load-project.ts';
import { RawAgent, RawMessage, sdp } from '../../support/raw-sip.ts';
import { atLeast, atMost, figure, none } from '../figures.ts';
import { copyOf } from '../gateways.ts';

const GATEWAY = { address: '127.0.0.1', port: 5060 };
/** A round is one reload and a thousand sessions. Its calls stay up into the next round, on their own revision. */
const BURSTS = 20;
const MESSAGES_IN_BURST = 49;
const ECHOED = /^(?:Via|From|To|Call-ID|CSeq):.*\r\n/gm;

export default async function ({ isShort }) {
  const rounds = isShort ? 20 : 1000;
  const host = new VirtualHost();
  const { gateway, live } = await start(host);
  const { engine } = gateway;
  const phones = await startPhones(host);
  const revisions = [];
  const heaps = [];
  let ended = 0;
  engine.listeners.push({ sessionEnded: () => ended++ });
  const settle = async () => {
    phones.hangUp();
    await host.clock.advance(300_000);
    live.retiring();
    await Promise.all([live.history.flush(), live.audit.flush()]);
    await nextTurn();
    gc();
    heaps.push(process.memoryUsage().heapUsed / 2 ** 20);
  };
  const idleTimers = host.clock.pendingTimers;

  for (let round = 1; round <= rounds; round++) {
    revisions.push(new WeakRef(engine.revision));
    const deployed = deploy(live, live.onDisk.base, { 'lists/barred.csv': `number\n09${round}\n` }, {});
    phones.hangUp();
    for (let burst = 0; burst < BURSTS; burst++) {
      phones.call();
      for (let count = 0; count < MESSAGES_IN_BURST; count++) phones.message();
      await host.clock.advance(2000);
    }
    await deployed;
    // By a quarter of the way, the history and every other bounded memory is full.
    if (round % (rounds / 4) === 0) await settle();
  }

  const { legsByTag, stack } = gateway.running(sipSubsystem).adapter;
  return [
    atLeast('sessions', ended, rounds * 1000),
    none('of which not answered with 200', ended - phones.successes()),
    atLeast('reloads', live.reloads.accepted, rounds),
    figure('heap after each quarter', heaps.map((size) => size.toFixed(1)).join(', '), 'MB'),
    atMost('its growth from the first to the last', heaps.at(-1) - heaps[0], 3, 'MB'),
    none('sessions, dialogs and transactions left', engine.sessions.size + legsByTag.size + stack.transactionCount),
    none('timers left', host.clock.pendingTimers - idleTimers),
    none('old revisions left', revisions.filter((revision) => revision.deref()).length),
  ];
}

async function start(host) {
  const project = await loadProject(copyOf('relay', { sip: { nextHop: 'sip:127.0.0.1:5070' } }));
  const { directory, compiled, setup } = project;
  const options = { ...setup.config, dataDirectory: undefined, plugins: setup.plugins, project: compiled };
  const gateway = await Gateway.start({ ...options, host, log, directory });
  return { gateway, live: await LiveProject.start(project, gateway.engine, log) };
}

async function startPhones(host) {
  const [caller, callee] = [new RawAgent('127.0.0.1:5080'), new RawAgent('127.0.0.1:5070')];
  const template = caller
    .request('MESSAGE', { Via: 'SIP/2.0/UDP 127.0.0.1:5080;branch=z9hG4bK#', 'Call-ID': '#' })
    .bytes.toString();
  const answers = [];
  let serial = 0;
  let successes = 0;

  const near = await host.network.bindDatagram({ ...GATEWAY, port: 5080 }, (bytes) => {
    if (bytes.latin1Slice(8, 11) !== '200' || bytes.includes(' BYE\r\n')) return;
    successes++;
    if (bytes.includes(' MESSAGE\r\n')) return;
    answers.push(new RawMessage(bytes));
    near.send(caller.asCaller(answers.at(-1), 'ACK').bytes, GATEWAY);
  });
  const far = await host.network.bindDatagram({ ...GATEWAY, port: 5070 }, (bytes) => {
    const text = bytes.latin1Slice();
    if (text.startsWith('INVITE')) far.send(callee.response(new RawMessage(bytes), 200, {}, sdp(5000)).bytes, GATEWAY);
    else if (!text.startsWith('ACK'))
      far.send(Buffer.from(`SIP/2.0 200 OK\r\n${text.match(ECHOED).join('')}\r\n`), GATEWAY);
  });
  return {
    successes: () => successes,
    message: () => near.send(Buffer.from(template.replaceAll('#', `m${serial++}`)), GATEWAY),
    call: () => near.send(caller.request('INVITE', {}, sdp(4000)).bytes, GATEWAY),
    hangUp() {
      for (const answer of answers.splice(0)) near.send(caller.asCaller(answer, 'BYE').bytes, GATEWAY);
    },
  };
}
