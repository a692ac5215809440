import type { CompiledProject } from '../../dsl/program.ts';
import { provideHttp } from '../adapters/http.ts';
import { Engine, type EngineOptions } from '../engine/engine.ts';
import type { Plugins } from '../engine/plugins.ts';
import type { Host } from '../host/host.ts';
import type { Logger } from '../host/logger.ts';
import { engineMetrics } from './engine-metrics.ts';
import type { Metric } from './metrics.ts';
import type { GatewayContext, NodeIdentity, RunningSubsystem, Subsystem } from './subsystem.ts';
import { SUBSYSTEMS } from './subsystems.ts';

export interface GatewayOptions {
  readonly host: Host;
  readonly log: Logger;
  readonly plugins: Plugins;
  readonly project: CompiledProject;
  readonly engine: EngineOptions;
  readonly node: NodeIdentity;
  readonly directory: string;
  readonly dataDirectory: string | undefined;
  /** The sections of `signalbox.yaml`, checked and with defaults filled in. A subsystem starts if it has one. */
  readonly sections: Readonly<Record<string, unknown>>;
}

/** An engine with its subsystems: the same assembly in production, in the lab and in script tests. */
export class Gateway implements GatewayContext {
  readonly host: Host;
  readonly log: Logger;
  readonly engine: Engine;
  readonly node: NodeIdentity;
  readonly directory: string;
  readonly dataDirectory: string | undefined;
  readonly metrics: Metric[];
  /** Further reasons not to be ready, from outside the subsystems. */
  readonly checks: (() => string[])[] = [];
  private readonly started = new Map<string, RunningSubsystem>();

  private constructor(options: GatewayOptions) {
    this.host = options.host;
    this.log = options.log;
    this.node = options.node;
    this.directory = options.directory;
    this.dataDirectory = options.dataDirectory;
    this.engine = new Engine(options.plugins, options.project, options.engine, options.host, options.log);
    this.metrics = engineMetrics(this.engine);
    provideHttp(this.engine);
  }

  static async start(options: GatewayOptions): Promise<Gateway> {
    const gateway = new Gateway(options);
    try {
      for (const subsystem of SUBSYSTEMS) {
        const config = options.sections[subsystem.section];
        if (config === undefined) continue;
        const running = await subsystem.start(config as never, gateway);
        gateway.started.set(subsystem.section, running);
        gateway.metrics.push(...(running.metrics ?? []));
      }
    } catch (error) {
      await gateway.stop();
      throw error;
    }
    return gateway;
  }

  running<Running extends RunningSubsystem>(subsystem: Subsystem<never, Running>): Running | undefined {
    return this.started.get(subsystem.section) as Running | undefined;
  }

  /** Why the gateway should not be sent traffic, in a line each. */
  unready(): string[] {
    const reasons = [...this.started.values()].flatMap((running) => running.unready?.() ?? []);
    reasons.push(...this.checks.flatMap((check) => check()));
    return this.engine.refusal === 'draining' ? ['the gateway is draining', ...reasons] : reasons;
  }

  /** Ends the sessions that are left, so that peers hear of it and records are written, then stops each subsystem. */
  async stop(): Promise<void> {
    const { engine } = this;
    engine.refusal = 'draining';
    for (const session of [...engine.sessions]) {
      session.end({ status: 503, failed: true });
      session.interrupt();
    }
    if (engine.sessions.size > 0) await this.sessionsEnded();
    for (const running of [...this.started.values()].reverse()) await running.stop();
    this.started.clear();
  }

  /** Every feature has a time-out, so a session that was told to end does. */
  private sessionsEnded(): Promise<void> {
    const { sessions, listeners } = this.engine;
    return new Promise((resolve) => listeners.push({ sessionEnded: () => sessions.size === 0 && resolve() }));
  }
}
