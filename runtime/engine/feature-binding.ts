import { type FeatureCall, Outcome, type Scope } from '../../dsl/program.ts';
import type { Feature } from '../api/feature.ts';
import type { Service, ServiceCall } from '../api/service.ts';
import { messageOf } from '../host/errors.ts';
import type { FeatureCounters } from './counters.ts';
import type { Engine } from './engine.ts';
import { FeatureRun } from './feature-run.ts';
import { type FieldView, fieldViewTypeOf } from './field-view.ts';
import type { LiveSession } from './live-session.ts';
import type { RevisionNames } from './project-names.ts';

/** What a statement runs with under one selection key. */
export interface Configuration {
  readonly settings: unknown;
  readonly shared: unknown;
  readonly prepared: unknown;
  /** Why the feature cannot start under this key. */
  readonly obstacle: string | undefined;
}

const NO_SETTINGS = Object.freeze({});

/** One `run` statement, tied to its feature with every name resolved. */
export class FeatureBinding {
  readonly counters: FeatureCounters;
  private readonly View: typeof FieldView;
  private readonly slots: readonly number[];
  private readonly services: readonly [string, Service][];
  /** The statement's configuration, if it is the same under every key. */
  private readonly fixed: Configuration | undefined;
  private byScope: WeakMap<Scope, Configuration> | undefined;

  constructor(
    readonly feature: Feature,
    readonly call: FeatureCall,
    private readonly engine: Engine,
    private readonly names: RevisionNames,
  ) {
    const { fields, View } = fieldViewTypeOf(feature);
    this.View = View;
    this.slots = fields.map((field) => names.slotOf(field.name));
    this.counters = engine.countersOf(feature);
    this.services = Object.entries(feature.services ?? {});
    this.fixed = feature.settings || feature.shared ? undefined : this.configure([]);
  }

  run(session: LiveSession): Outcome {
    const configuration = this.fixed ?? this.configurationFor(session.scope);
    const run = new FeatureRun(this, session, configuration, new this.View(session.values, this.slots));
    this.counters.Started.value++;
    session.observer?.featureStarted(this.call);
    const obstacle = configuration.obstacle ?? this.missingField(session) ?? this.missingService();
    return obstacle === undefined ? run.start() : run.finish(Outcome.CannotStart, obstacle);
  }

  createServices(call: ServiceCall): object {
    const apis: Record<string, unknown> = {};
    for (const [property, service] of this.services) apis[property] = this.engine.factoryOf(service)?.(call);
    return apis;
  }

  private missingField({ values }: LiveSession): string | undefined {
    const { requires } = this.feature;
    if (!requires) return undefined;
    for (let index = 0; index < requires.length; index++) {
      if (values[this.slots[index] as number] === undefined) return `the field ${requires[index]?.name} is unset`;
    }
    return undefined;
  }

  private missingService(): string | undefined {
    for (const [, service] of this.services) {
      if (service.required && !this.engine.factoryOf(service)) {
        return `signalbox.yaml does not set up the service "${service.name}"`;
      }
    }
    return undefined;
  }

  private configurationFor(scope: Scope): Configuration {
    this.byScope ??= new WeakMap();
    let configuration = this.byScope.get(scope);
    if (!configuration) {
      configuration = this.configure(scope.settings);
      this.byScope.set(scope, configuration);
    }
    return configuration;
  }

  private configure(available: Scope['settings']): Configuration {
    const { feature } = this;
    const settingsNamed = (name: string) => {
      const found = available[this.engine.plugins.catalogue.settings.findIndex((info) => info.name === name)];
      if (!found) throw new Error(`the settings of ${name} lack a required value for this selection key`);
      return found;
    };
    try {
      const settings = feature.settings ? settingsNamed(feature.name) : NO_SETTINGS;
      const shared = Object.fromEntries(
        Object.entries(feature.shared ?? {}).map(([property, { name }]) => [property, settingsNamed(name)]),
      );
      const prepared = feature.prepare?.({ parameters: this.call.parameters, settings, shared, project: this.names });
      return { settings, shared, prepared, obstacle: undefined };
    } catch (error) {
      return { settings: undefined, shared: undefined, prepared: undefined, obstacle: messageOf(error) };
    }
  }
}
