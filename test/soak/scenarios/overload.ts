/** An SMS gateway that is held to one core is offered three times what it can do. */
import { execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { SmsLoad } from '../../bench/sms/load.ts';
import { atLeast, atMost, figure, timed } from '../figures.ts';
import { Admin, atRate, copyOf, NEVER_OVERLOADED, signalbox } from '../gateways.ts';

const CORES = availableParallelism();
const IN_FLIGHT = 128;
/** A message that takes longer than SIP waits before its third sending does not count as done. */
const PROMPT_MS = 1500;

function pin(pid, cores) {
  execFileSync('taskset', ['-a', '-p', '-c', cores, String(pid)]);
}

/** Refusing is not free, so the cheaper the work, the less of it is done. Submissions are the cheapest. */
export default async function ({ isShort }) {
  const inTurn = (load) => {
    let count = 0;
    return (done) => (count++ % 2 ? load.deliver(done) : load.submit(done));
  };
  const mixed = await overload(inTurn, isShort);
  if (isShort) return mixed;
  const [capacity, , completed] = await overload((load) => (done) => load.submit(done), isShort);
  return [
    ...mixed,
    figure('with submissions alone: capacity', capacity.value, capacity.unit),
    figure('with submissions alone: completed, as a share of capacity', completed.value, completed.unit),
  ];
}

/** Runs `body` against a warm gateway. */
async function withGateway(limits, trafficOf, isShort, body) {
  const load = new SmsLoad();
  const { sipPort, ss7Port } = await load.start();
  load.gatewayPort = 5060;
  const sections = {
    sip: { nextHop: `sip:127.0.0.1:${sipPort}` },
    ss7: { pointCode: 1, links: [{ connect: `tcp://127.0.0.1:${ss7Port}`, pointCode: 2 }] },
    ...limits,
  };
  const gateway = signalbox(isShort, 'serve', copyOf('sms-gateway', sections));
  await new Admin(0).ready();
  await load.registerAll();
  const send = trafficOf(load);
  pin(gateway.child.pid, '0');
  if (CORES > 1) pin(process.pid, `1-${CORES - 1}`);

  // By count rather than time: cold code on a slow machine would give a capacity that is easy to exceed.
  const warmUp = isShort ? 1000 : 30_000;
  for (let completed = 0, seconds = 0; completed < warmUp && seconds < 60; seconds++)
    completed += await capacityOf(send, 1000);
  const result = await body(send, gateway);
  await gateway.stop();
  await load.stop();
  return result;
}

async function overload(trafficOf, isShort) {
  // On a gateway that refuses nothing: time spent on refusals would make the capacity look smaller than it is.
  const capacity = await withGateway(NEVER_OVERLOADED, trafficOf, isShort, (send) =>
    capacityOf(send, isShort ? 1500 : 15_000),
  );
  return withGateway({}, trafficOf, isShort, (send, gateway) => floodAt(capacity, send, gateway, isShort));
}

async function floodAt(capacity, send, gateway, isShort) {
  // The full flood outlasts the 32 s for which SIP remembers a transaction, so memory has its time to level off.
  const floodMs = isShort ? 4000 : 45_000;
  const memory = [];
  const sampler = setInterval(() => memory.push(gateway.residentMegabytes), 500);
  const flood = await offer(send, capacity * 3, floodMs);
  clearInterval(sampler);
  const calmAt = performance.now();
  const calm = await offer(send, capacity / 2, isShort ? 3000 : 8000);
  await sleep(PROMPT_MS);

  const done = flood.filter(isDone);
  const latencies = done.map(({ tookMs }) => tookMs).sort((a, b) => a - b);
  const share = (attempts) => (100 * attempts.length) / flood.length;
  const lastFailureAt = calm.findLast((attempt) => !isDone(attempt))?.sentAt ?? calmAt;
  return [
    figure('capacity of one core, in submissions and deliveries by turns', capacity, 'a second'),
    figure(`offered for ${floodMs / 1000} s`, flood.length / (floodMs / 1000), 'a second'),
    timed(atLeast('completed, as a share of capacity', (100 * done.length) / (floodMs / 1000) / capacity, 80, '%')),
    figure('their latency, 99th percentile', latencies[Math.floor(latencies.length * 0.99)] ?? 0, 'ms'),
    timed(atLeast('refused', share(flood.filter(({ worked }) => worked === false)), 1, '%')),
    figure('unanswered', share(flood.filter(({ worked }) => worked === undefined)), '%'),
    figure('most resident memory', Math.max(...memory), 'MB'),
    timed(
      atMost(
        'its growth in the last fifth of the flood',
        Math.max(0, Math.max(...memory) / Math.max(...memory.slice(0, memory.length * 0.8)) - 1) * 100,
        10,
        '%',
      ),
    ),
    timed(atMost('last failure after the load fell to half of capacity', (lastFailureAt - calmAt) / 1000, 5, 's')),
    atLeast('messages completed after the flood', calm.filter(({ worked }) => worked).length, 1),
  ];
}

const isDone = ({ worked, tookMs }) => worked && tookMs < PROMPT_MS;

/** Completed messages a second, when each is followed by the next. */
async function capacityOf(send, durationMs) {
  let completed = 0;
  let isOver = false;
  const next = (worked) => {
    if (worked) completed++;
    if (!isOver) send(next);
  };
  for (let count = 0; count < IN_FLIGHT; count++) next(false);
  await sleep(durationMs);
  isOver = true;
  const perSecond = completed / (durationMs / 1000);
  await sleep(100);
  return perSecond;
}

async function offer(send, perSecond, durationMs) {
  const attempts = [];
  const start = () => {
    const attempt = { sentAt: performance.now(), worked: undefined, tookMs: Number.NaN };
    attempts.push(attempt);
    send((worked) => {
      attempt.worked = worked;
      attempt.tookMs = performance.now() - attempt.sentAt;
    });
  };
  await atRate(perSecond, start, (elapsedMs) => elapsedMs < durationMs);
  return attempts;
}
