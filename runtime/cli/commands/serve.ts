import { messageOf } from '../../host/errors.ts';
import { painterFor } from '../colour.ts';
import { ExitStatus, print } from '../command.ts';
import { loadOrReport } from '../load.ts';
import { labWelcome } from '../serve/lab-welcome.ts';
import { createLogger } from '../serve/logger.ts';
import { StopSignals, surviveStrayErrors } from '../serve/signals.ts';
import { type RunningNode, startNode } from '../serve/start-node.ts';

interface Options {
  readonly watch: boolean;
  readonly lab?: boolean;
}

export async function run([directory]: string[], options: Options): Promise<number> {
  const signals = new StopSignals();
  const node = await start(directory, options);
  if (!node) return ExitStatus.Failed;
  const { gateway, live } = node;
  const { log } = gateway;

  process.on('SIGHUP', () => {
    log.info({}, 'reloading on SIGHUP');
    live.reload().catch((error) => log.error({ cause: messageOf(error) }, 'reload failed'));
  });
  log.info({ revision: live.current.revision, admin: node.adminUrl }, 'ready');
  if (options.lab) print(labWelcome(node.adminUrl, painterFor(process.stdout)));

  await signals.first;
  await signals.drain(gateway.engine, live.setup.config.engine.drainTimeoutMs, log);
  await node.stop();
  log.info({}, 'stopped');
  return ExitStatus.Fine;
}

/** Apart from `run`, so that the first revision can be freed like any other. */
async function start(directory: string | undefined, options: Options): Promise<RunningNode | undefined> {
  const project = await loadOrReport(directory);
  if (!project) return undefined;
  const log = createLogger(project.setup.config.log);
  const node = await startNode(project, { ...options, log });
  surviveStrayErrors(log);
  return node;
}
