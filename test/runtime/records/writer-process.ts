/** Writes numbered records in a process of its own: until it is killed, or across a spell with a full disk. */
import { rmSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { numbered, numbersIn, openLog } from './fixtures.ts';

const [mode, folder] = process.argv.slice(2);
const directory = join(folder, 'records');
const log = await openLog(directory, { maxRecords: 150, gzip: true });

for (let number = 0; mode === 'forever'; number++) {
  log.append(numbered(number));
  if (number % 20 === 0) writeSync(1, `${number}\n`);
  await (number % 20 === 0 ? setTimeout(1) : setImmediate());
}

for (let number = 0; number < 100; number++) log.append(numbered(number));
try {
  writeFileSync(join(folder, 'ballast'), Buffer.alloc(2 << 20));
} catch {}
for (let number = 100; number < 400; number++) log.append(numbered(number));
const whileFull = { fault: log.fault, waiting: log.waiting.length };
rmSync(join(folder, 'ballast'));
while (log.fault) await setTimeout(20);
await log.close();
console.log(JSON.stringify({ whileFull, logged: log.logged, numbers: (await numbersIn(directory)).flat() }));
