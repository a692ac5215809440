/**
 * `npm run soak -- [--short] [SCENARIO…]`. Each scenario runs in a process of its own, in a network that has only
 * loopback. The short form runs from source, and does not judge figures that depend on the machine's speed.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cassandraHome } from '../support/cassandra.ts';

/** The scenarios of one stage run side by side: neither of the last two measures speed. */
const STAGES = [['faults'], ['canary'], ['overload'], ['endurance', 'parsers']];
const LIMIT_MS = 420_000;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { short: { type: 'boolean', default: false }, child: { type: 'string' } },
});

async function runInChild(name) {
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-soak-'));
  const env = {
    ...process.env,
    TMPDIR: folder,
    ...(name === 'faults' && { SIGNALBOX_CASSANDRA_HOME: cassandraHome() }),
  };
  const node = [process.execPath, ...process.execArgv, '--expose-gc', fileURLToPath(import.meta.url)];
  const isolated = ['-n', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', 'setpriv', '--pdeathsig', 'KILL'];
  const child = spawn('unshare', [...isolated, ...node, '--child', name, ...(values.short ? ['--short'] : [])], {
    env,
    stdio: ['ignore', 2, 2, 'ipc'],
    timeout: LIMIT_MS,
    killSignal: 'SIGKILL',
  });
  let figures = [{ name: 'the scenario ran to its end', value: 'no', target: 'yes', isMet: false }];
  child.on('message', (message) => {
    figures = message;
  });
  await once(child, 'close');
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  return figures.map((figure) => ({ scenario: name, ...figure }));
}

function tableRow({ scenario, name, value, unit = '', target = '', isMet = true, isTimed = false }) {
  const isMissed = !isMet && !(isTimed && values.short);
  if (isMissed) process.exitCode = 1;
  const measured = value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 2 : 0 });
  return `| ${scenario} | ${name} | ${`${measured} ${unit}`.replace(/ (%|$)/, '$1')} | ${target}${isMissed ? ': **missed**' : ''} |`;
}

if (values.child) {
  const figures = await (await import(`./scenarios/${values.child}.ts`)).default({ isShort: values.short });
  process.send(figures, () => process.exit());
} else {
  const unknown = positionals.find((name) => !STAGES.flat().includes(name));
  if (unknown) {
    console.error(`there is no scenario "${unknown}"; there are ${STAGES.flat().join(', ')}`);
    process.exit(2);
  }
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
  console.log('| scenario | figure | measured | target |\n|---|---|---|---|');
  for (const stage of STAGES) {
    const wanted = stage.filter((name) => positionals.length === 0 || positionals.includes(name));
    for (const figure of (await Promise.all(wanted.map(runInChild))).flat()) console.log(tableRow(figure));
  }
  console.log(`\nIt took ${Math.round(performance.now() / 1000)} s.`);
}
