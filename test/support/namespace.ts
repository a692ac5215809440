import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The command line of `signalbox`, from source and as built. */
export const SIGNALBOX = [
  process.execPath,
  '--conditions=signalbox-source',
  '--import',
  pathOf('../../node_modules/tsx/dist/loader.mjs'),
  pathOf('../../runtime/cli/main.ts'),
];
export const BUILT_SIGNALBOX = [process.execPath, pathOf('../../dist/cli.js')];

export async function until(what: string, condition: () => unknown, limitMs = 45_000) {
  for (const deadline = Date.now() + limitMs; !(await condition()); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`);
  }
}

/** A program in a process group of its own, with all that it has printed. */
export class Program {
  output = '';
  readonly exited: Promise<number | null>;
  private running = true;

  constructor(readonly child: ChildProcess) {
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (this.output += text));
    this.exited = once(child, 'close').then(([status]) => {
      this.running = false;
      return status;
    });
  }

  async printed(pattern: RegExp) {
    await until(`${pattern}`, () => pattern.test(this.output) || !this.running);
    if (!pattern.test(this.output)) throw new Error(`${this.child.spawnargs.join(' ')} stopped:\n${this.output}`);
  }

  /** The processor time of the whole group so far. */
  get cpuSeconds() {
    const ticks = readdirSync('/proc')
      .filter((name) => /^\d+$/.test(name))
      .map(statusOf)
      .filter((fields) => Number(fields[2]) === this.child.pid)
      .reduce((sum, fields) => sum + Number(fields[11]) + Number(fields[12]), 0);
    return ticks / 100;
  }

  get residentMegabytes() {
    return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${this.child.pid}/status`, 'utf8'))[1]) / 1024;
  }

  async stop(signal: NodeJS.Signals = 'SIGKILL') {
    if (this.running && this.child.exitCode === null && this.child.signalCode === null)
      process.kill(-this.child.pid, signal);
    await this.exited;
  }
}

function statusOf(pid: string) {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  } catch {
    return [];
  }
}

/** A network with nothing but loopback, and a scratch folder. Fixed ports are safe in it, and so are other people's daemons. */
export class Namespace {
  readonly folder = mkdtempSync(join(tmpdir(), 'signalbox-test-'));
  private readonly programs: Program[] = [];
  private readonly holder = new Program(
    spawn('unshare', ['-n', 'sh', '-c', 'ip link set lo up && echo up && exec cat'], { detached: true }),
  );

  /** Runs `body`, then stops every program that it started. */
  static async run<Result>(body: (namespace: Namespace) => Promise<Result>) {
    const namespace = new Namespace();
    try {
      await namespace.holder.printed(/up/);
      return await body(namespace);
    } finally {
      await Promise.all([...namespace.programs, namespace.holder].map((program) => program.stop()));
      rmSync(namespace.folder, { recursive: true, force: true });
    }
  }

  write(files: Record<string, string>) {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, path)), { recursive: true });
      writeFileSync(join(this.folder, path), text);
    }
  }

  start(...command: string[]) {
    const program = new Program(spawn('nsenter', this.entering(command), { cwd: this.folder, detached: true }));
    this.programs.push(program);
    return program;
  }

  exec(...command: string[]) {
    return execFileSync('nsenter', this.entering(command), { cwd: this.folder, encoding: 'utf8', stdio: 'pipe' });
  }

  /** Waits until something listens on `port`, over UDP or TCP. */
  listening(port: number) {
    const bound = new RegExp(`^\\s*\\d+: \\w+:${port.toString(16).toUpperCase().padStart(4, '0')} 0+:0000`, 'm');
    const tables = ['udp', 'udp6', 'tcp', 'tcp6'].map((name) => `/proc/${this.holder.child.pid}/net/${name}`);
    return until(`port ${port}`, () => tables.some((table) => bound.test(readFileSync(table, 'utf8'))));
  }

  private entering(command: string[]) {
    return ['-t', String(this.holder.child.pid), '-n', ...command];
  }
}
