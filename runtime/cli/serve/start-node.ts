import { join } from 'node:path';
import { startAdmin } from '../../admin/admin-server.ts';
import { Gateway } from '../../gateway/gateway.ts';
import type { Logger } from '../../host/logger.ts';
import { systemHost } from '../../host/system/system-host.ts';
import { Lab } from '../../lab/lab.ts';
import { labRoutes } from '../../lab/routes.ts';
import { LiveProject } from '../../project/live/live-project.ts';
import type { ValidProject } from '../../project/load-project.ts';
import { testingRoutes } from '../../testing/routes.ts';
import { tracingRoutes } from '../../tracing/routes.ts';

export interface NodeOptions {
  readonly log: Logger;
  readonly watch: boolean;
  /** Puts a simulated network in the place of the gateway's peers. */
  readonly lab?: boolean | undefined;
}

export interface RunningNode {
  readonly gateway: Gateway;
  readonly live: LiveProject;
  readonly adminUrl: string;
  stop(): Promise<void>;
}

/** All that `serve` runs, short of the process and its signals. If one part cannot start, the others are stopped. */
export async function startNode(
  project: ValidProject,
  { log, watch, lab: hasLab = false }: NodeOptions,
): Promise<RunningNode> {
  const { config, plugins } = project.setup;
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
    const live = keep(await LiveProject.start(project, gateway.engine, log));
    const admin = keep(
      await startAdmin({ gateway, live, log, hasLab }, [
        tracingRoutes,
        testingRoutes,
        () => (lab ? labRoutes(lab) : []),
      ]),
    );
    if (watch) live.watch();
    return { gateway, live, adminUrl: admin.url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
