import type { JsonSchema } from '../../dsl/catalogue.ts';
import type { PointName, PointRole } from '../../dsl/points.ts';
import type { Logger } from '../host/logger.ts';
import type { Field, ValueOf } from './field.ts';
import type { ProjectNames } from './project.ts';
import type { Service } from './service.ts';
import type { Session } from './session.ts';
import type { Infer, ObjectSchema, SharedSettings } from './settings.ts';

type Fields = readonly Field[];
type Named<Value> = Readonly<Record<string, Value>>;
type Nothing = Record<never, never>;
type Values<Schema> = Schema extends ObjectSchema ? Infer<Schema> : Nothing;

type FieldView<Requires extends Fields, Reads extends Fields, Writes extends Fields> = {
  readonly [F in Requires[number] as F['name']]: ValueOf<F>;
} & {
  readonly [F in Reads[number] as F['name']]: ValueOf<F> | undefined;
} & {
  -readonly [F in Writes[number] as F['name']]: ValueOf<F> | undefined;
};

type SharedValues<Shared> = { readonly [K in keyof Shared]: Shared[K] extends SharedSettings<infer V> ? V : never };
type ServiceApis<Services> = { readonly [K in keyof Services]: Services[K] extends Service<infer Api> ? Api : never };

export interface Counter {
  increment(amount?: number): void;
}

/** What `run` is given. Each type comes from the feature's declaration. */
export interface FeatureContext<
  SessionFields = unknown,
  Parameters = unknown,
  Settings = unknown,
  Shared = unknown,
  Prepared = unknown,
  State = unknown,
  Services = unknown,
  Counters extends PropertyKey = never,
> {
  readonly session: Session;
  readonly fields: SessionFields;
  readonly parameters: Parameters;
  /** The feature's own settings under the session's selection key. */
  readonly settings: Settings;
  readonly shared: Shared;
  readonly prepared: Prepared;
  /** Private to this feature in this session, and kept between runs. */
  readonly state: State;
  readonly services: Services;
  readonly counters: Readonly<Record<Counters, Counter>>;
  /** Aborted when the feature times out or the initiator gives up. */
  readonly signal: AbortSignal;
  readonly log: Logger;
  /** Makes `feature.featureIssuedWarning` true; the feature goes on. */
  readonly warn: (message: string) => void;
}

export interface FeatureDeclaration<
  Parameters,
  Settings,
  Shared,
  Requires extends Fields,
  Reads extends Fields,
  Writes extends Fields,
  Prepared,
  State,
  Services,
  Counters,
> {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly summary: string;
  /** Where it may run; anywhere if left out. `pointsOf` lists points by role and family. */
  readonly points?: readonly PointName[];
  /** For a feature that talks on a leg: where a plan must run it again, so that it sees the reply or its timer. */
  readonly continuesAt?: readonly PointRole[];
  /** An object schema with a property for each parameter. */
  readonly parameters?: Parameters;
  /** An object schema. Where a required property has no value, the feature cannot start. */
  readonly settings?: Settings;
  readonly shared?: Shared;
  /** The feature cannot start while one of these is unset. */
  readonly requires?: Requires;
  readonly reads?: Reads;
  readonly writes?: Writes;
  /** The plan IDs that it may select; `'*'` stands for any. */
  readonly selectsPlans?: readonly string[];
  readonly services?: Services;
  /** Name and meaning, beside the counters that every feature has. */
  readonly counters?: Counters;
  /** How long a promise from `run` may take, instead of the gateway's `engine.featureTimeoutMs`. */
  readonly timeoutMs?: number;
  readonly state?: () => State;
  /** Runs once for each statement and set of settings: the place to parse text and resolve names. */
  prepare?(input: {
    readonly parameters: Values<Parameters>;
    readonly settings: Values<Settings>;
    readonly shared: SharedValues<Shared>;
    readonly project: ProjectNames;
  }): Prepared;
  run(
    context: FeatureContext<
      FieldView<Requires, Reads, Writes>,
      Values<Parameters>,
      Values<Settings>,
      SharedValues<Shared>,
      NoInfer<Prepared>,
      NoInfer<State>,
      ServiceApis<Services>,
      keyof Counters
    >,
  ): void | Promise<void>;
}

/** A declaration with its particular types erased. */
export interface Feature
  extends Omit<
    FeatureDeclaration<
      JsonSchema,
      JsonSchema,
      Named<SharedSettings>,
      Fields,
      Fields,
      Fields,
      unknown,
      unknown,
      Named<Service>,
      Named<string>
    >,
    'prepare' | 'run'
  > {
  readonly kind: 'feature';
  prepare?(input: { parameters: unknown; settings: unknown; shared: unknown; project: ProjectNames }): unknown;
  run(context: FeatureContext): void | Promise<void>;
}

export function defineFeature<
  const Parameters extends ObjectSchema | undefined = undefined,
  const Settings extends ObjectSchema | undefined = undefined,
  Shared extends Named<SharedSettings> = Nothing,
  Requires extends Fields = [],
  Reads extends Fields = [],
  Writes extends Fields = [],
  Prepared = undefined,
  State = undefined,
  Services extends Named<Service> = Nothing,
  Counters extends Named<string> = Nothing,
>(
  declaration: FeatureDeclaration<
    Parameters,
    Settings,
    Shared,
    Requires,
    Reads,
    Writes,
    Prepared,
    State,
    Services,
    Counters
  >,
): Feature {
  return { kind: 'feature', ...(declaration as object) } as Feature;
}

/** Thrown by `run` when the session lacks something that the feature needs: `feature.featureCannotStart`. */
export class CannotStartError extends Error {
  override readonly name = 'CannotStartError';
}
