/** CPU for each relayed MESSAGE and call at a steady rate, beside Kamailio and beside Node forwarding datagrams unread. */
import { setTimeout as sleep } from 'node:timers/promises';
import { startKamailio } from '../interop/sip/kamailio.ts';
import { resultOf, sipp, TRAFFIC } from '../interop/sip/sipp.ts';
import { BUILT_SIGNALBOX, Namespace } from '../support/namespace.ts';

const RATES = { message: 2000, call: 500 };
const WINDOW_SECONDS = 10;
/** Longer than SIP's 32 s timers, so that the window includes their clean-up. */
const WARM_UP_SECONDS = 35;

const FORWARDER = `import dgram from 'node:dgram';
const socket = dgram.createSocket({ type: 'udp4', recvBufferSize: 1 << 22, lookup: (host, _, done) => done(null, host, 4) });
socket.on('message', (bytes, from) => socket.send(bytes, from.port === 5070 ? 5080 : 5070, '127.0.0.1'));
socket.bind(5060, '127.0.0.1');`;

const RELAYS = {
  Signalbox(namespace) {
    namespace.write({
      'signalbox.yaml': 'sip:\n  listen: ["udp://127.0.0.1:5060"]\n  nextHop: "sip:127.0.0.1:5070"\n',
      'main.featurescript': `plan "::::" { at SipAccess_SubscriberCheck, SipTransaction_SubscriberCheck {
        if session.CalledNumber startsWith "1900" { run SipReject status 603 } } }`,
    });
    return namespace.start(...BUILT_SIGNALBOX, 'serve');
  },
  Kamailio: (namespace) =>
    startKamailio(namespace, { port: 5060, nextHop: 'sip:127.0.0.1:5070', followsRoutes: false }),
  'Node forwarding unread'(namespace) {
    namespace.write({ 'forward.mjs': FORWARDER });
    return namespace.start(process.execPath, 'forward.mjs');
  },
};

function microsecondsEach(startRelay, kind, warmUpSeconds) {
  return Namespace.run(async (namespace) => {
    const total = RATES[kind] * (warmUpSeconds + WINDOW_SECONDS + 1);
    const relay = startRelay(namespace);
    namespace.start(...sipp(5070, TRAFFIC[kind].server));
    await Promise.all([namespace.listening(5060), namespace.listening(5070)]);
    const load = [
      '127.0.0.1:5060',
      '-s',
      '447700900123',
      '-r',
      RATES[kind],
      '-m',
      total,
      '-timeout',
      warmUpSeconds + 25,
    ];
    const client = namespace.start(...sipp(5080, [...TRAFFIC[kind].client, ...load]));
    await sleep(warmUpSeconds * 1000);
    const before = relay.cpuSeconds;
    await sleep(WINDOW_SECONDS * 1000);
    const spent = relay.cpuSeconds - before;
    const { successful } = await resultOf(client);
    if (!(successful >= total * 0.999)) throw new Error(`only ${successful} of ${total} ${kind}s passed`);
    return (spent * 1e6) / (RATES[kind] * WINDOW_SECONDS);
  });
}

export default async function () {
  const rows = [];
  for (const kind of Object.keys(RATES)) {
    const costs = {};
    for (const [name, start] of Object.entries(RELAYS)) {
      const keepsState = name === 'Signalbox' || name === 'Kamailio';
      costs[name] = await microsecondsEach(start, kind, keepsState ? WARM_UP_SECONDS : 3);
      rows.push({ name: `CPU for a relayed ${kind}: ${name}`, value: costs[name], unit: 'µs' });
    }
    const ratio = costs.Signalbox / costs.Kamailio;
    rows.push({
      name: `CPU for a relayed ${kind}: Signalbox against Kamailio`,
      value: ratio,
      unit: '×',
      target: '1.5× or less',
    });
  }
  return rows;
}
