import type { JsonSchema } from '../../dsl/catalogue.ts';
import type { Infer, ObjectSchema } from '../api/settings.ts';
import type { Engine } from '../engine/engine.ts';
import type { Host } from '../host/host.ts';
import type { Logger } from '../host/logger.ts';
import type { Metric } from './metrics.ts';

/**
 * A part of the gateway with a section of its own in `signalbox.yaml`: a protocol adapter, a store, the records.
 * `check` loads every declaration, so `start` imports what is heavy.
 */
export interface Subsystem<Config = unknown, Running extends RunningSubsystem = RunningSubsystem> {
  readonly section: string;
  readonly schema: JsonSchema;
  /** Whether it starts, with its defaults, when the section is left out. */
  readonly startsByDefault: boolean;
  /** The section of another subsystem, which it cannot start without. */
  needs?(config: Config): string | undefined;
  /** What a schema cannot say. `check` and `serve` both report these, at the place in the file. */
  problems?(config: Config, project: { readonly directory: string }): ConfigProblem[];
  start(config: Config, gateway: GatewayContext): Promise<Running>;
}

export interface ConfigProblem {
  /** From the section down to the value. */
  readonly path: readonly (string | number)[];
  readonly message: string;
}

export interface RunningSubsystem {
  readonly metrics?: readonly Metric[];
  /** Why the gateway is not ready, in a line each. */
  unready?(): string[];
  stop(): Promise<void>;
}

export interface GatewayContext {
  readonly host: Host;
  readonly engine: Engine;
  readonly log: Logger;
  /** The project folder, against which paths in `signalbox.yaml` are resolved. */
  readonly directory: string;
  /** Where to keep data. Unset in script tests, where everything stays in memory. */
  readonly dataDirectory: string | undefined;
  readonly node: NodeIdentity;
  /** Another subsystem, if it comes earlier in the list and was started. */
  running<Running extends RunningSubsystem>(subsystem: Subsystem<never, Running>): Running | undefined;
}

export interface NodeIdentity {
  readonly name: string;
  /** From 0 to 255, and different on each node of a cluster: it keeps the identifiers that they hand out apart. */
  readonly id: number;
}

export function defineSubsystem<const Schema extends ObjectSchema, Running extends RunningSubsystem>(
  subsystem: Omit<Subsystem<NoInfer<Infer<Schema>>, Running>, 'schema'> & { readonly schema: Schema },
): Subsystem<Infer<Schema>, Running> {
  return subsystem as never;
}
