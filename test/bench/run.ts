/** Runs each `*.bench.ts` whose name holds one of the arguments, in a process of its own, and prints one table. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '1' }, child: { type: 'string' } },
});

async function runInChild(file) {
  const child = fork(fileURLToPath(import.meta.url), ['--child', file], {
    execArgv: [...process.execArgv, '--expose-gc'],
  });
  let rows = [];
  child.on('message', (message) => {
    rows = message;
  });
  const [status] = await once(child, 'close');
  if (status !== 0) process.exitCode = 1;
  return rows;
}

const format = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });

function tableRow(samples) {
  const { name, unit, target = '' } = samples[0];
  const sorted = samples.map(({ value }) => value).sort((a, b) => a - b);
  const spread = sorted.length > 1 ? ` (${format(sorted[0])} to ${format(sorted.at(-1))})` : '';
  return `| ${name} | ${format(sorted[sorted.length >> 1])} ${unit}${spread} | ${target} |`;
}

if (values.child) {
  const rows = await (await import(`./${values.child}`)).default();
  process.send(rows, () => process.exit());
} else {
  const files = readdirSync(new URL('.', import.meta.url))
    .filter((file) => file.endsWith('.bench.ts'))
    .filter((file) => positionals.length === 0 || positionals.some((name) => file.includes(name)));
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n\n| work | measured | target |\n|---|---|---|`,
  );
  for (const file of files) {
    const samples = new Map();
    for (let run = 0; run < Number(values.runs); run++) {
      for (const row of await runInChild(file)) samples.set(row.name, [...(samples.get(row.name) ?? []), row]);
    }
    for (const rows of samples.values()) console.log(tableRow(rows));
  }
}
