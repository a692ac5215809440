import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../runtime/project/installation.ts';
import { BUILT_SIGNALBOX, Program } from '../support/namespace.ts';
import { freeUdpPort, UdpPhone } from '../support/udp-phone.ts';
import { writeFiles } from '../support/write-files.ts';

const [NODE, CLI] = BUILT_SIGNALBOX;
const SAVES = 9;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const script = (status) => `plan "::::" { at SipTransaction_SubscriberCheck { run SipReject status ${status} } }\n`;
const list = (from) => Array.from({ length: 1e6 }, (_, n) => `${from + n * 7}\n`).join('');
const plan = (n) =>
  `plan "::::${n}" {\n  at SipAccess_SubscriberCheck { if session.CalledNumber in list "large" { run SipReject status 403 } }\n}\n`;

function checkTimes() {
  return readdirSync(packagePath('scripts')).map((name) => {
    const times = Array.from({ length: 7 }, () => {
      const start = performance.now();
      if (spawnSync(NODE, [CLI, 'check', packagePath('scripts', name)]).status !== 0)
        throw new Error(`${name} does not check`);
      return performance.now() - start;
    });
    return {
      name: `\`signalbox check scripts/${name}\`, whole process`,
      value: median(times),
      unit: 'ms',
      target: '250 ms',
    };
  });
}

/** Runs `body` against the built gateway. Times are taken from outside it, by the answers to real SIP requests. */
async function withGateway(files, body) {
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-bench-'));
  const port = await freeUdpPort();
  const yaml = `sip: {listen: ["udp://127.0.0.1:${port}"]}\nadmin: {listen: "127.0.0.1:0"}`;
  writeFiles(folder, { 'signalbox.yaml': yaml, 'main.featurescript': script(603), ...files });
  const gateway = new Program(spawn(NODE, [CLI, 'serve', folder], { detached: true }));
  const phone = await UdpPhone.open(port);

  async function save(status, more = {}) {
    writeFiles(folder, { ...more, 'main.featurescript': script(status) });
    const start = performance.now();
    let longestAnswer = 0;
    for (let answer = 0; answer !== status; await sleep(2)) {
      const sentAt = performance.now();
      answer = await phone.message();
      longestAnswer = Math.max(longestAnswer, performance.now() - sentAt);
    }
    return { untilLive: performance.now() - start, longestAnswer };
  }

  try {
    await gateway.printed(/"msg":"ready"/);
    await save(600);
    return await body(save);
  } finally {
    phone.close();
    await gateway.stop();
    rmSync(folder, { recursive: true });
  }
}

async function saveRepeatedly(save) {
  const results = [];
  for (let n = 0; n < SAVES; n++) {
    await sleep(150);
    results.push(await save(n % 2 ? 603 : 486));
  }
  return {
    untilLive: median(results.map((r) => r.untilLive)),
    longestAnswer: Math.max(...results.map((r) => r.longestAnswer)),
  };
}

export default async () => {
  const small = await withGateway({}, saveRepeatedly);
  const largeFiles = {
    'lists/large.csv': list(999e9),
    'plans.featurescript': Array.from({ length: 10_000 }, (_, n) => plan(n)).join(''),
  };
  const large = await withGateway(largeFiles, async (save) => ({
    script: await saveRepeatedly(save),
    list: await save(480, { 'lists/large.csv': list(998e9) }),
  }));
  const inLarge = 'with 10,000 plans and a million list entries';
  return [
    ...checkTimes(),
    { name: 'Save to live', value: small.untilLive, unit: 'ms', target: '200 ms' },
    { name: `Save to live, ${inLarge}`, value: large.script.untilLive, unit: 'ms' },
    { name: 'Save to live when that whole list changes', value: large.list.untilLive, unit: 'ms' },
    {
      name: `Slowest answer during a script reload, ${inLarge}`,
      value: large.script.longestAnswer,
      unit: 'ms',
      target: '50 ms',
    },
    {
      name: 'Slowest answer while that whole list changes',
      value: large.list.longestAnswer,
      unit: 'ms',
      target: '50 ms',
    },
  ];
};
