/** An SMS gateway that is held to one core is offered three times what it can do. */
import { execFileSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { SmsLoad } from '../../bench/sms/load.ts';
import { atLeast, atMost, figure, timed } from '../figures.ts';
import { Admin, atRate, copyOf, signalbox } from '../gateways.ts';

const IN_FLIGHT = 64;
/** A submission that takes longer than SIP waits before its third sending does not count as done. */
const PROMPT_MS = 1500;

function pin(pid, cores) {
  execFileSync('taskset', ['-a', '-p', '-c', cores, String(pid)]);
}

export default async function ({ isShort }) {
  const load = new SmsLoad();
  const { sipPort, ss7Port } = await load.start();
  load.gatewayPort = 5060;
  const sections = {
    sip: { nextHop: `sip:127.0.0.1:${sipPort}` },
    ss7: { pointCode: 1, links: [{ connect: `tcp://127.0.0.1:${ss7Port}`, pointCode: 2 }] },
  };
  const gateway = signalbox(isShort, 'serve', copyOf('sms-gateway', sections));
  await new Admin(0).ready();
  const cores = availableParallelism();
  pin(gateway.child.pid, '0');
  if (cores > 1) pin(process.pid, `1-${cores - 1}`);

  // By count rather than time: cold code on a slow machine would give a capacity that is easy to exceed.
  const warmUp = isShort ? 3000 : 15_000;
  for (let completed = 0, seconds = 0; completed < warmUp && seconds < 60; seconds++)
    completed += await capacityOf(load, 1000);
  const capacity = await capacityOf(load, isShort ? 1500 : 8000);

  // The full flood outlasts the 32 s for which SIP remembers a transaction, so memory has its time to level off.
  const floodMs = isShort ? 4000 : 45_000;
  const memory = [];
  const sampler = setInterval(() => memory.push(gateway.residentMegabytes), 500);
  const flood = await offer(load, capacity * 3, floodMs);
  clearInterval(sampler);
  const calmAt = performance.now();
  const calm = await offer(load, capacity / 2, isShort ? 3000 : 8000);
  await sleep(PROMPT_MS);
  await gateway.stop();

  const done = flood.filter(isDone);
  const latencies = done.map(({ tookMs }) => tookMs).sort((a, b) => a - b);
  const share = (attempts) => (100 * attempts.length) / flood.length;
  const lastFailureAt = calm.findLast((attempt) => !isDone(attempt))?.sentAt ?? calmAt;
  return [
    figure('capacity of one core, in submissions', capacity, 'a second'),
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
    atLeast('submissions completed after the flood', calm.filter(({ worked }) => worked).length, 1),
  ];
}

const isDone = ({ worked, tookMs }) => worked && tookMs < PROMPT_MS;

/** Completed submissions a second, when each is followed by the next. */
async function capacityOf(load, durationMs) {
  let completed = 0;
  let isOver = false;
  const next = (worked) => {
    if (worked) completed++;
    if (!isOver) load.submit(next);
  };
  for (let count = 0; count < IN_FLIGHT; count++) next(false);
  await sleep(durationMs);
  isOver = true;
  const perSecond = completed / (durationMs / 1000);
  await sleep(100);
  return perSecond;
}

async function offer(load, perSecond, durationMs) {
  const attempts = [];
  const submit = () => {
    const attempt = { sentAt: performance.now(), worked: undefined, tookMs: Number.NaN };
    attempts.push(attempt);
    load.submit((worked) => {
      attempt.worked = worked;
      attempt.tookMs = performance.now() - attempt.sentAt;
    });
  };
  await atRate(perSecond, submit, (elapsedMs) => elapsedMs < durationMs);
  return attempts;
}
