import { setFlagsFromString } from 'node:v8';
import { reportStrandedWork } from '../../cluster/stranded.ts';
import { messageOf } from '../../host/errors.ts';
import { systemClock } from '../../host/system/clock.ts';
import { painterFor } from '../colour.ts';
import { ExitStatus, print, UsageError } from '../command.ts';
import { loadOrReport } from '../load.ts';
import { labWelcome } from '../serve/lab-welcome.ts';
import { createLogger } from '../serve/logger.ts';
import { StopSignals, surviveStrayErrors } from '../serve/signals.ts';
import { type RunningNode, startNode } from '../serve/start-node.ts';
import { supervise, type WorkerRole, workerRole } from '../serve/supervisor.ts';

const MAX_WORKERS = 64;

interface Options {
  readonly watch: boolean;
  readonly lab?: boolean;
  readonly workers?: string;
}

export async function run([directory]: string[], options: Options): Promise<number> {
  const count = workerCountOf(options);
  const worker = count > 1 ? workerRole() : undefined;
  if (count === 1 || worker) return serve(directory, options, worker);
  const logging = (await loadOrReport(directory))?.setup.config.log;
  return logging ? supervise(count, createLogger(logging)) : ExitStatus.Failed;
}

async function serve(directory: string | undefined, options: Options, worker: WorkerRole | undefined): Promise<number> {
  // V8 would let a small heap grow by so little that a full collection delayed traffic every few seconds.
  setFlagsFromString('--heap-growing-percent=150');
  const signals = new StopSignals();
  const starting = start(directory, options, worker);
  const reload = async () => {
    const node = await starting.catch(() => undefined);
    if (!node || worker?.index) return;
    const { log } = node.gateway;
    log.info({}, 'reloading on SIGHUP');
    await node.live.reload().catch((error) => log.error({ cause: messageOf(error) }, 'reload failed'));
  };
  process.on('SIGHUP', reload).on('message', (order) => order === 'reload' && reload());

  const node = await starting;
  if (!node) return ExitStatus.Failed;
  const { gateway, live } = node;
  const { log } = gateway;
  log.info({ revision: live.current.revision, admin: node.adminUrl }, 'ready');
  if (worker && process.connected) process.send?.('ready');
  if (options.lab) print(labWelcome(node.adminUrl, painterFor(process.stdout)));

  await signals.first;
  await signals.drain(gateway.engine, live.setup.config.engine.drainTimeoutMs, log);
  await node.stop();
  log.info({}, 'stopped');
  return ExitStatus.Fine;
}

/** Apart from `serve`, so that the first revision can be freed like any other. */
async function start(
  directory: string | undefined,
  options: Options,
  worker: WorkerRole | undefined,
): Promise<RunningNode | undefined> {
  const project = await loadOrReport(directory);
  if (!project) return undefined;
  const logger = createLogger(project.setup.config.log);
  const log = worker ? logger.child({ worker: worker.index }) : logger;
  surviveStrayErrors(log);
  if (!worker?.index) await reportStrandedWork(project.setup.config, workerCountOf(options), systemClock, log);
  return startNode(project, { ...options, log, worker });
}

function workerCountOf({ workers = '1', lab }: Options): number {
  const count = /^\d+$/.test(workers) ? Number(workers) : 0;
  if (count < 1 || count > MAX_WORKERS)
    throw new UsageError(`--workers takes a number from 1 to ${MAX_WORKERS}, not "${workers}"`);
  if (lab && count > 1) throw new UsageError('the lab has one gateway: leave out --workers or --lab');
  return count;
}
