import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { SMS_DEBIT } from '../runtime/protocols/diameter/samples.ts';
import { finishedFiles, openLog, recordOf, scratchFolder } from '../runtime/records/fixtures.ts';
import { BUILT_SIGNALBOX } from '../support/namespace.ts';

const RECORDS = 1_000_000;

const recordNumber = (index) =>
  recordOf({
    'Subscription-Id': SMS_DEBIT['Subscription-Id'],
    'OC-Plan-Id': 'MOFSM',
    'OC-Call-Id': `call-${index}`,
    'OC-Charging-Result': 2001,
    'OC-Submit-Report-Type': 'SUCCESS',
    ...SMS_DEBIT['Service-Information'],
  });

export default async () => {
  const cleanUps = [];
  try {
    const directory = scratchFolder((remove) => cleanUps.push(remove));
    const log = await openLog(directory);
    const writeStart = performance.now();
    for (let index = 0; index < RECORDS; index++) log.append(recordNumber(index));
    await log.close();
    const listStart = performance.now();

    const [node, ...cli] = BUILT_SIGNALBOX;
    const child = spawn(node, [...cli, 'cdr', 'list', '--format', 'jsonl', ...finishedFiles(directory)], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const peakMegabytes = () =>
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) / 1024;
    const peaks = [];
    let lines = 0;
    child.stdout.on('data', (chunk) => {
      for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) {
        // The last look is a little before the end, while the process is still there.
        if (++lines === RECORDS / 10 || lines === RECORDS - 2000) peaks.push(peakMegabytes());
      }
    });
    const [status] = await once(child, 'close');
    assert.deepEqual([status, lines], [0, RECORDS]);
    return [
      { name: 'records encoded and written', value: RECORDS / ((listStart - writeStart) / 1000), unit: '/s' },
      {
        name: '`cdr list` of a million records, as JSON Lines',
        value: RECORDS / ((performance.now() - listStart) / 1000),
        unit: '/s',
      },
      { name: '`cdr list`: peak memory after 100,000 records', value: peaks[0], unit: 'MB' },
      { name: '`cdr list`: peak memory after a million', value: peaks[1], unit: 'MB', target: 'about the same' },
    ];
  } finally {
    for (const cleanUp of cleanUps) cleanUp();
  }
};
