/** SIPp's calls through the shipped terminating plan, with records on, to a gateway that is held to one core. */
import { cpSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { resultOf, sipp } from '../interop/sip/sipp.ts';
import { callee, caller, divertWhen, maybe, receive, rule, scenario, simservs } from '../interop/volte/scenario.ts';
import { BUILT_SIGNALBOX, Namespace } from '../support/namespace.ts';

const NUMBERS = Array.from({ length: 900 }, (_, index) => `447700900${100 + index}`);
const SERVICES = simservs(
  divertWhen('<no-answer/>', 'tel:+447700900009') +
    rule('incoming-communication-barring', '<anonymous/>', '<allow>false</allow>'),
);
const HELD_CALLS = 2000;
const SHORT_T1_MS = 100;

const connect = [caller.invite('[field0]'), ...maybe(100, 180), receive(200), caller.ack()];

function withGateway(sip, body) {
  return Namespace.run(async (namespace) => {
    cpSync('scripts/volte', namespace.folder, { recursive: true, filter: (path) => !/\/\.\w/.test(path) });
    namespace.write({
      ...Object.fromEntries(NUMBERS.map((number) => [`subscribers/${number}.xml`, SERVICES])),
      'signalbox.yaml': JSON.stringify({
        sip: { listen: ['udp://127.0.0.1:5060'], nextHop: 'sip:127.0.0.1:5070', ...sip },
        subscribers: { source: 'files' },
        // Finding the limit means keeping it busy without a pause, which would otherwise count as overload.
        limits: { overloadAfterMs: 600_000 },
      }),
      'numbers.txt': `SEQUENTIAL\n${NUMBERS.join('\n')}\n`,
      'short.scenario': scenario(connect, caller.bye()),
      'left-up.scenario': scenario(connect),
      'callee.scenario': scenario(receive('INVITE'), callee.ring, callee.answer, receive('ACK'), callee.hungUp),
    });
    const [node, cli] = BUILT_SIGNALBOX;
    const probe = fileURLToPath(new URL('volte/report-memory.mjs', import.meta.url));
    const gateway = namespace.start('taskset', '-c', '0', node, '--expose-gc', '--import', probe, cli, 'serve');
    namespace.start(...sipp(5070, ['-sf', 'callee.scenario']));
    await Promise.all([gateway.printed(/"ready"/), namespace.listening(5070)]);
    const dial = (file, ...options) =>
      namespace.start(...sipp(5080, ['127.0.0.1:5060', '-sf', file, '-inf', 'numbers.txt', ...options]));
    return body({ gateway, dial, namespace });
  });
}

/** Keeps 32 calls in progress, so a gateway that falls behind slows the load and loses nothing. */
async function complete(dial, calls, file = 'short.scenario') {
  const startedAt = performance.now();
  const { successful } = await resultOf(dial(file, '-m', calls, '-l', 32, '-r', 20_000, '-timeout', 120));
  if (successful !== calls) throw new Error(`only ${successful} of ${calls} calls passed`);
  return (performance.now() - startedAt) / 1000;
}

async function measureRate({ gateway, dial }) {
  await complete(dial, 4000);
  const [calls, before] = [10_000, gateway.cpuSeconds];
  const seconds = await complete(dial, calls);
  return [
    { name: 'VoLTE: terminating calls on one core', value: calls / seconds, unit: 'a second', target: '500 or more' },
    { name: 'VoLTE: CPU for a terminating call', value: ((gateway.cpuSeconds - before) * 1e6) / calls, unit: 'µs' },
  ];
}

/** What the heap and buffers hold once the calls' transactions, which SIP keeps for 64×T1, have gone. */
async function measureMemory({ gateway, dial, namespace }) {
  const heldBytes = async () => {
    await sleep(SHORT_T1_MS * 64 + 1000);
    gateway.output = '';
    gateway.child.kill('SIGURG');
    await gateway.printed(/holds \d+ bytes/);
    return Number(/holds (\d+) bytes/.exec(gateway.output)[1]);
  };
  const status = () => JSON.parse(namespace.exec(...BUILT_SIGNALBOX, 'status', '--format', 'json'));
  await complete(dial, NUMBERS.length * 2);
  const before = await heldBytes();
  await complete(dial, HELD_CALLS, 'left-up.scenario');
  const after = await heldBytes();
  const { activeSessions } = status();
  if (activeSessions !== HELD_CALLS) throw new Error(`only ${activeSessions} of ${HELD_CALLS} calls are up`);
  const value = (after - before) / activeSessions / 1000;
  return [{ name: 'VoLTE: memory for a call that is up', value, unit: 'KB', target: 'under 10 KB' }];
}

export default async function () {
  return [...(await withGateway({}, measureRate)), ...(await withGateway({ t1Ms: SHORT_T1_MS }, measureMemory))];
}
