import { join } from 'node:path';
import { startAdmin } from '../../admin/admin-server.ts';
import { Cluster } from '../../cluster/cluster.ts';
import { workerConfig } from '../../cluster/worker-config.ts';
import { Gateway } from '../../gateway/gateway.ts';
import type { Logger } from '../../host/logger.ts';
import { systemHost } from '../../host/system/system-host.ts';
import { Lab } from '../../lab/lab.ts';
import { labRoutes } from '../../lab/routes.ts';
import { LiveProject } from '../../project/live/live-project.ts';
import type { ValidProject } from '../../project/load-project.ts';
import type { StoreConfig } from '../../stores/config.ts';
import { testingRoutes } from '../../testing/routes.ts';
import { tracingRoutes } from '../../tracing/routes.ts';
import type { WorkerRole } from './supervisor.ts';

export interface NodeOptions {
  readonly log: Logger;
  readonly watch: boolean;
  /** Puts a simulated network in the place of the gateway's peers. */
  readonly lab?: boolean | undefined;
  readonly worker?: WorkerRole | undefined;
}

export interface RunningNode {
  readonly gateway: Gateway;
  readonly live: LiveProject;
  readonly adminUrl: string;
  stop(): Promise<void>;
}

/** All that `serve` runs, short of the process and its signals. If one part cannot start, the others are stopped. */
export async function startNode(
  loaded: ValidProject,
  { log, watch, lab: hasLab = false, worker }: NodeOptions,
): Promise<RunningNode> {
  const { plugins } = loaded.setup;
  const config = worker ? workerConfig(loaded.setup.config, worker.index) : loaded.setup.config;
  const project = { ...loaded, setup: { config, plugins } };
  const ownsFolder = !worker?.index;
  const started: { stop(): Promise<void> }[] = [];
  const stop = async () => {
    for (const part of started.splice(0).reverse()) await part.stop();
  };
  const keep = <Part extends (typeof started)[number]>(part: Part): Part => {
    started.push(part);
    return part;
  };

  try {
    const { directory, compiled } = project;
    const { engine, node, dataDirectory, sections } = config;
    const lab = hasLab ? keep(await Lab.start(systemHost, directory, sections)) : undefined;
    const gateway = keep(
      await Gateway.start({
        host: systemHost,
        log,
        plugins,
        project: compiled,
        engine,
        node,
        directory,
        // What simulated subscribers do must not be mixed into real registrations and records.
        dataDirectory: lab ? join(dataDirectory, 'lab') : dataDirectory,
        sections: lab?.sections ?? sections,
      }),
    );
    await lab?.connect(gateway);
    const stateDirectory = ownsFolder ? dataDirectory : join(dataDirectory, 'workers', String(worker?.index));
    const live = keep(await LiveProject.start(project, gateway.engine, log, stateDirectory));
    const hasCassandra = (sections.store as StoreConfig).cassandra !== undefined;
    // Workers on LMDB are one gateway, which starts on its folder as a single process would.
    const leads = !hasCassandra && ownsFolder && !worker?.isRestart;
    if (worker || (hasCassandra && !lab)) keep(await Cluster.join(gateway, live, { ownsFolder, leads }));
    const admin = keep(
      await startAdmin({ gateway, live, log, hasLab }, [
        tracingRoutes,
        testingRoutes,
        () => (lab ? labRoutes(lab) : []),
      ]),
    );
    if (watch && ownsFolder) live.watch();
    return { gateway, live, adminUrl: admin.url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
