import type { Catalogue, FeatureInfo, FieldInfo, SettingsInfo } from '../../dsl/catalogue.ts';
import type { Feature } from '../api/feature.ts';
import type { Field } from '../api/field.ts';
import type { Predicate } from '../api/predicate.ts';
import type { ServiceProvider } from '../api/service.ts';
import type { SharedSettings } from '../api/settings.ts';
import { UserError } from '../host/errors.ts';
import { STANDARD_COUNTERS } from './counters.ts';
import { ENGINE_FIELDS } from './engine-fields.ts';
import { LEG_PREDICATES } from './leg-predicates.ts';

/** A loaded module. Whatever it exports that was made by a `define…` or `provide…` function counts, also in arrays. */
export interface PluginModule {
  readonly name: string;
  readonly exports: object;
}

type Definition = Feature | Field | Predicate | SharedSettings | ServiceProvider;

const NO_PARAMETERS = { type: 'object', properties: {}, additionalProperties: false };

/** All that a gateway's plugins declare. */
export class Plugins {
  readonly features = new Map<string, Feature>();
  readonly predicates = new Map<string, Predicate>();
  readonly providers: ServiceProvider[] = [];
  readonly catalogue: Catalogue;
  private readonly fields: FieldInfo[] = [];
  private readonly settings: SettingsInfo[] = [];
  private readonly declared = new Map<string, { plugin: string; definition: object }>();

  constructor(modules: readonly PluginModule[]) {
    for (const definition of [...ENGINE_FIELDS, ...LEG_PREDICATES]) this.add(definition, 'signalbox');
    for (const { name, exports } of modules) {
      for (const value of Object.values(exports).flat()) this.add(value, name);
    }
    this.catalogue = {
      features: [...this.features.values()].map(describeFeature),
      fields: this.fields,
      predicates: [...this.predicates.values()].map(({ name, summary }) => ({ name, summary })),
      settings: this.settings,
    };
  }

  private add(definition: Definition | undefined, plugin: string): void {
    switch (definition?.kind) {
      case 'feature':
        if (this.claim(definition, plugin)) this.addFeature(definition, plugin);
        break;
      case 'field':
        if (this.claim(definition, plugin)) this.fields.push(withoutKind(definition));
        break;
      case 'predicate':
        if (this.claim(definition, plugin)) this.predicates.set(definition.name, definition);
        break;
      case 'settings':
        if (this.claim(definition, plugin)) this.settings.push(withoutKind(definition));
        break;
      case 'provider':
        this.providers.push(definition);
    }
  }

  private addFeature(feature: Feature, plugin: string): void {
    const { name, summary, settings, requires = [], reads = [], writes = [], shared = {} } = feature;
    if (typeof feature.run !== 'function') throw new UserError(`plugin ${plugin}: feature ${name} has no run function`);
    this.features.set(name, feature);
    if (settings) this.add({ kind: 'settings', name, summary, schema: settings }, plugin);
    for (const used of [...requires, ...reads, ...writes, ...Object.values(shared)]) {
      if (!used?.kind)
        throw new UserError(`plugin ${plugin}: feature ${name} lists a field or settings that is not declared`);
      this.add(used, plugin);
    }
  }

  /** False if this very definition is known already. Scripts ignore case, so names must differ by more than that. */
  private claim(definition: Exclude<Definition, ServiceProvider>, plugin: string): boolean {
    const { kind } = definition;
    for (const name of [definition.name, ...(('aliases' in definition && definition.aliases) || [])]) {
      if (typeof name !== 'string' || !/^[A-Za-z_][\w.-]*$/.test(name)) {
        throw new UserError(`plugin ${plugin}: ${JSON.stringify(name)} cannot be the name of a ${kind}`);
      }
      const id = `${kind} ${name.toLowerCase()}`;
      const earlier = this.declared.get(id);
      if (!earlier) this.declared.set(id, { plugin, definition });
      else if (earlier.definition === definition && name !== definition.name) continue;
      else if (isSame(earlier.definition, definition)) return false;
      else throw new UserError(`plugin ${plugin}: the ${kind} ${name} is already declared by ${earlier.plugin}`);
    }
    return true;
  }
}

/** Two plugins may each bundle their own copy of a shared field or shared settings. */
function isSame(earlier: object, later: Definition): boolean {
  const isData = later.kind === 'field' || later.kind === 'settings';
  return earlier === later || (isData && JSON.stringify(earlier) === JSON.stringify(later));
}

function withoutKind<Info>({ kind: _kind, ...info }: Info & { kind: string }): Info {
  return info as Info;
}

function describeFeature(feature: Feature): FeatureInfo {
  const names = (items: readonly { name: string }[] = []) => items.map(({ name }) => name);
  return {
    name: feature.name,
    aliases: feature.aliases ?? [],
    summary: feature.summary,
    points: feature.points,
    continuesAt: feature.continuesAt ?? [],
    parameters: feature.parameters ?? NO_PARAMETERS,
    settings: names([...(feature.settings ? [feature] : []), ...Object.values(feature.shared ?? {})]),
    requires: names(feature.requires),
    reads: names(feature.reads),
    writes: names(feature.writes),
    selectsPlans: feature.selectsPlans ?? [],
    counters: { ...STANDARD_COUNTERS, ...feature.counters },
    services: names(Object.values(feature.services ?? {})),
  };
}
