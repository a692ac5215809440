/** The shipped SMS gateway, with its default store and records, in a process of its own that is held to one core. */
import { spawn } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUILT_SIGNALBOX, Program, until } from '../support/namespace.ts';
import { SmsLoad } from './sms/load.ts';

/** More than this are never left unanswered, so a gateway that falls behind slows the load and loses nothing. */
const IN_FLIGHT = 128;
/** Together, longer than SIP's 32 s timers, so that memory has settled and CPU includes their clean-up. */
const WARM_UP_MS = 28_000;
const WINDOW_MS = 6000;

const KINDS = [
  { one: 'submission', many: 'submissions', rate: 3000, start: (load, done) => load.submit(done) },
  { one: 'delivery', many: 'deliveries', rate: 1500, start: (load, done) => load.deliver(done), registers: true },
];

/** Starts attempts at a steady rate, or as fast as they end, and gives the latency of each. */
async function drive(start, durationMs, perSecond = Number.POSITIVE_INFINITY) {
  const latencies = [];
  const beginning = performance.now();
  const elapsed = () => performance.now() - beginning;
  let [started, failed] = [0, 0];
  const isDue = () => elapsed() < durationMs && started < (elapsed() * perSecond) / 1000;
  const catchUp = () => {
    while (started - latencies.length < IN_FLIGHT && isDue()) {
      const sentAt = performance.now();
      started++;
      start((worked) => {
        latencies.push(performance.now() - sentAt);
        if (!worked) failed++;
        catchUp();
      });
    }
  };
  for (; elapsed() < durationMs; await sleep(1)) catchUp();
  await until('the last answers', () => latencies.length === started, 15_000);
  if (failed > 0) throw new Error(`${failed} of ${started} attempts failed`);
  return { latencies: latencies.sort((a, b) => a - b), rate: (started * 1000) / elapsed() };
}

async function measure(gateway, start, { one, many, rate }) {
  await drive(start, WARM_UP_MS, rate);
  const before = gateway.cpuSeconds;
  const steady = await drive(start, WINDOW_MS, rate);
  const cpu = ((gateway.cpuSeconds - before) * 1e6) / steady.latencies.length;
  const memory = gateway.residentMegabytes;
  // From the first message to the last, so it includes the peers' own small share.
  const { latencies } = await drive(start, WINDOW_MS, rate / 2);
  const latency = (name, share, target) => ({
    name: `SMS: latency added to a ${one} at ${rate / 2} a second, ${name}`,
    value: latencies[Math.floor(latencies.length * share)],
    unit: 'ms',
    target,
  });
  const full = await drive(start, WINDOW_MS);
  const isSustained = steady.rate > rate * 0.98;
  const pace = isSustained ? `at ${rate} a second` : `short of ${rate} a second`;
  return [
    { name: `SMS: ${many} on one core`, value: full.rate, unit: 'a second', target: `${rate} or more` },
    { name: `SMS: CPU for a ${one} ${pace}`, value: cpu, unit: 'µs' },
    latency('median', 0.5, '1 ms or less'),
    latency('99th percentile', 0.99, '10 ms or less'),
    { name: `SMS: memory with ${many} ${pace}`, value: memory, unit: 'MB', target: '512 MB or less' },
  ];
}

async function withGateway(body) {
  const load = new SmsLoad();
  const { sipPort, ss7Port } = await load.start();
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-bench-'));
  cpSync('scripts/sms-gateway', folder, { recursive: true, filter: (path) => !/\/\.\w/.test(path) });
  const sections = {
    sip: { listen: ['udp://127.0.0.1:0'], nextHop: `sip:127.0.0.1:${sipPort}` },
    ss7: { pointCode: 1, links: [{ connect: `tcp://127.0.0.1:${ss7Port}`, pointCode: 2 }] },
    admin: { listen: '127.0.0.1:0' },
    // Finding the limit means keeping it busy without a pause, which would otherwise count as overload.
    limits: { overloadAfterMs: 600_000 },
  };
  writeFileSync(join(folder, 'signalbox.yaml'), JSON.stringify(sections));
  const gateway = new Program(spawn('taskset', ['-c', '0', ...BUILT_SIGNALBOX, 'serve', folder], { detached: true }));
  try {
    await Promise.all([gateway.printed(/"ready"/), gateway.printed(/SS7 link is active/)]);
    load.gatewayPort = Number(/udp:\/\/127\.0\.0\.1:(\d+)/.exec(gateway.output)[1]);
    return await body(gateway, load);
  } finally {
    await gateway.stop();
    await load.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

export default async function () {
  const rows = [];
  for (const kind of KINDS) {
    await withGateway(async (gateway, load) => {
      if (kind.registers) await load.registerAll();
      rows.push(...(await measure(gateway, (done) => kind.start(load, done), kind)));
    });
  }
  return rows;
}
