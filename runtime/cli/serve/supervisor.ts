import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../../host/logger.ts';
import { ExitStatus } from '../command.ts';

const RESTART_DELAY_MS = 1000;

export interface WorkerRole {
  readonly index: number;
  /** It replaces a worker that died, and so joins the others as they are. */
  readonly isRestart: boolean;
}

/** What this process is, if a supervisor started it. */
export function workerRole(): WorkerRole | undefined {
  const { SIGNALBOX_WORKER: index, SIGNALBOX_WORKER_RESTART: isRestart } = process.env;
  return process.send && index ? { index: Number(index), isRestart: Boolean(isRestart) } : undefined;
}

/** Runs this same command in `count` processes, passes signals on, and replaces a worker that dies. */
export async function supervise(count: number, log: Logger): Promise<number> {
  const workers = new Map<number, ChildProcess>();
  let isStopping = false;
  // Not as a signal: Ctrl-C and systemd signal the workers as well, and a second signal would cut the drain short.
  const stop = () => {
    isStopping = true;
    for (const worker of workers.values()) if (worker.connected) worker.send('stop', () => {});
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
  process.on('SIGHUP', () => workers.get(0)?.connected && workers.get(0)?.send('reload', () => {}));

  const start = (index: number, isRestart: boolean) => {
    const env = { ...process.env, SIGNALBOX_WORKER: String(index), SIGNALBOX_WORKER_RESTART: isRestart ? '1' : '' };
    const worker = fork(process.argv[1] as string, process.argv.slice(2), { env });
    workers.set(index, worker);
    const exited = once(worker, 'exit').then(([status, signal]) => ({ status, signal }));
    return { exited, isUp: Promise.race([once(worker, 'message').then(() => true), exited.then(() => false)]) };
  };
  const keepRunning = async (index: number, first: ReturnType<typeof start>) => {
    for (let worker = first; ; worker = start(index, true)) {
      const cause = await worker.exited;
      if (isStopping) return;
      log.error({ worker: index, ...cause }, 'a worker has ended; starting another');
      await sleep(RESTART_DELAY_MS);
      if (isStopping) return;
    }
  };

  const lives: Promise<void>[] = [];
  const startAll = async (indexes: number[]) => {
    const started = indexes.map((index) => start(index, false));
    lives.push(...started.map((worker, at) => keepRunning(indexes[at] as number, worker)));
    return (await Promise.all(started.map(({ isUp }) => isUp))).every(Boolean);
  };
  // The first settles which revision the others find in the store.
  const others = Array.from({ length: count - 1 }, (_, index) => index + 1);
  const isUp = (await startAll([0])) && !isStopping && (await startAll(others));
  const hasFailed = !isUp && !isStopping;
  if (hasFailed) stop();
  else if (!isStopping) log.info({ workers: count }, 'all workers are ready');
  await Promise.all(lives);
  return hasFailed ? ExitStatus.Failed : ExitStatus.Fine;
}
