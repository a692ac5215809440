/** The shipped SMS gateway, with its default store and records, in a process of its own that is held to one core. */
import { spawn } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BUILT_SIGNALBOX, Program, until } from '../support/namespace.ts';
import { SmsLoad } from './sms/load.ts';

const IN_FLIGHT = 64;
const WARM_UP_MS = 5000;
const WINDOW_MS = 8000;
/** Latency is taken at a steady rate, well below the limit. */
const STEADY_RATE = 300;
const STEADY_MS = 5000;

/** Keeps `start` busy for a time, and gives the latency of each attempt. */
async function drive(start, durationMs, perSecond?: number) {
  const latencies = [];
  const beginning = performance.now();
  const elapsed = () => performance.now() - beginning;
  let [started, failed] = [0, 0];
  const next = () => {
    const sentAt = performance.now();
    started++;
    start((worked) => {
      latencies.push(performance.now() - sentAt);
      if (!worked) failed++;
      if (!perSecond && elapsed() < durationMs) next();
    });
  };
  if (!perSecond) for (let count = 0; count < IN_FLIGHT; count++) next();
  for (; elapsed() < durationMs; await sleep(perSecond ? 1 : 20)) {
    while (perSecond && started < (elapsed() * perSecond) / 1000) next();
  }
  await until('the last answers', () => latencies.length === started, 15_000);
  if (failed > 0) throw new Error(`${failed} of ${started} attempts failed`);
  return { latencies: latencies.sort((a, b) => a - b), seconds: elapsed() / 1000 };
}

async function measure(gateway, one, many, start, target?: string) {
  await drive(start, WARM_UP_MS);
  const { latencies: steady } = await drive(start, STEADY_MS, STEADY_RATE);
  const before = gateway.cpuSeconds;
  const { latencies, seconds } = await drive(start, WINDOW_MS);
  const latency = (name, share) => ({
    name: `SMS: latency added to a ${one} at ${STEADY_RATE} a second, ${name}`,
    value: steady[Math.floor(steady.length * share)],
    unit: 'ms',
  });
  return [
    { name: `SMS: ${many} on one core`, value: latencies.length / seconds, unit: 'a second', target },
    { name: `SMS: CPU for a ${one}`, value: ((gateway.cpuSeconds - before) * 1e6) / latencies.length, unit: 'µs' },
    latency('median', 0.5),
    latency('99th percentile', 0.99),
    { name: `SMS: memory after ${many} at full rate`, value: gateway.residentMegabytes, unit: 'MB' },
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
  const submissions = await withGateway(async (gateway, load) => [
    { name: 'SMS: memory at rest', value: gateway.residentMegabytes, unit: 'MB' },
    ...(await measure(gateway, 'submission', 'submissions', (done) => load.submit(done), '1,500 or more')),
  ]);
  const deliveries = await withGateway(async (gateway, load) => {
    await load.registerAll();
    return measure(gateway, 'delivery', 'deliveries', (done) => load.deliver(done));
  });
  return [...submissions, ...deliveries];
}
