import { spawn } from 'node:child_process';
import { cpSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FAILING_PLUGIN } from '../support/failing-plugin.ts';
import { BUILT_SIGNALBOX, Program, SIGNALBOX, until } from '../support/namespace.ts';
import { writeFiles } from '../support/write-files.ts';

/** For a scenario that is not about overload, so that a busy machine does not make it so. */
export const NEVER_OVERLOADED = { limits: { overloadAfterMs: 60_000 } };

/** A copy of a shipped project, with its own signalbox.yaml. */
export function copyOf(template: string, sections: object) {
  const folder = mkdtempSync(join(tmpdir(), 'project-'));
  const filter = (path) => !/\/\.signalbox/.test(path);
  cpSync(new URL(`../../scripts/${template}`, import.meta.url), folder, { recursive: true, filter });
  writeFiles(folder, {
    'signalbox.yaml': JSON.stringify({ plugins: ['./fails.ts'], ...sections }),
    'fails.ts': FAILING_PLUGIN,
  });
  return folder;
}

/** Starts a command of `signalbox`, which does not outlive this process. */
export function signalbox(isShort: boolean, ...words: string[]) {
  const command = [...(isShort ? SIGNALBOX : BUILT_SIGNALBOX), ...words];
  return new Program(spawn('setpriv', ['--pdeathsig', 'KILL', ...command], { detached: true }));
}

export async function outputOf(program: Program) {
  if ((await program.exited) !== 0) throw new Error(program.output);
  return program.output;
}

/** The admin listener of gateway 0 or 1. */
export class Admin {
  readonly url: string;

  constructor(index: number) {
    this.url = `http://127.0.0.1:${8080 + 100 * index}`;
  }

  async api(path: string, body?: object) {
    const request = body && {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    };
    const response = await fetch(`${this.url}/api/${path}`, request);
    if (!response.ok) throw new Error(`${path}: ${response.status} ${(await response.text()).slice(0, 400)}`);
    return response.json();
  }

  async deploy(changes: object, more = {}) {
    return this.api('deploy', { base: (await this.api('project')).base, changes, ...more });
  }

  ready() {
    return until(
      `${this.url} to be ready`,
      () =>
        fetch(`${this.url}/readyz`).then(
          ({ ok }) => ok,
          () => false,
        ),
      90_000,
    );
  }

  /** The sum of the samples that match. */
  async metric(pattern: string) {
    const text = await (await fetch(`${this.url}/metrics`)).text();
    const samples = [...text.matchAll(new RegExp(`^signalbox_${pattern}\\S* (\\S+)$`, 'gm'))];
    if (samples.length === 0) throw new Error(`there is no metric ${pattern}`);
    return samples.reduce((sum, [, value]) => sum + Number(value), 0);
  }
}

/** Calls `start` at a steady rate, whatever becomes of the earlier calls, for as long as `goesOn`. */
export async function atRate(perSecond: number, start: () => void, goesOn: (elapsedMs: number) => boolean) {
  const beginning = performance.now();
  let started = 0;
  for (let elapsedMs = 0; goesOn(elapsedMs); elapsedMs = performance.now() - beginning) {
    for (; started < (elapsedMs * perSecond) / 1000; started++) start();
    await sleep(1);
  }
  return started;
}
