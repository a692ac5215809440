import type { FeatureInfo } from '../catalogue.ts';
import type { Analysis } from '../check/analysis.ts';
import type { CheckedRoutine } from '../check/check-section.ts';
import type { CallStep, RunStep } from '../check/routine.ts';
import { wordsInDefaults } from '../check/schema-defaults.ts';

/** A set of fields, one bit for each. */
export type FieldSet = bigint;

/** In `selectsPlans`, for a feature whose choice cannot be known beforehand. */
export const ANY_PLAN = '*';

export interface RunSite {
  readonly routine: CheckedRoutine;
  readonly step: RunStep;
}

/** What a routine may do, itself or through the scripts that it calls. */
export interface Effect {
  readonly writes: FieldSet;
  readonly selects: ReadonlySet<string>;
  /** The first statement that runs each of the features that must be run again. */
  readonly continuing: ReadonlyMap<FeatureInfo, RunSite>;
}

interface FeatureEffect {
  readonly info: FeatureInfo;
  readonly writes: FieldSet;
  readonly selects: readonly string[];
}

export class Effects {
  readonly filledByEngine: FieldSet;
  private readonly bits: ReadonlyMap<string, FieldSet>;
  private readonly features = new Map<string, FeatureEffect>();
  private readonly routines = new Map<CheckedRoutine | undefined, Effect>();

  constructor(private readonly analysis: Analysis) {
    const fields = analysis.names.fields.items;
    this.bits = new Map(fields.map(({ name }, index) => [name, 1n << BigInt(index)]));
    this.filledByEngine = this.setOf(fields.filter((field) => field.filledByEngine).map(({ name }) => name));
    for (const routine of analysis.graph.calleesFirst) this.routines.set(routine, this.summarise(routine));
  }

  bitOf(field: string): FieldSet {
    return this.bits.get(field) ?? this.bits.get(this.analysis.names.fields.find(field)?.name ?? '') ?? 0n;
  }

  of(routine: CheckedRoutine | undefined): Effect {
    return this.routines.get(routine) as Effect;
  }

  writesOf(step: RunStep | CallStep): FieldSet {
    if (step.kind === 'call') return this.of(this.analysis.graph.calleeOf(step)).writes;
    let { writes } = this.feature(step.feature);
    for (const { kind, name } of step.uses) if (kind === 'writes') writes |= this.bitOf(name);
    return writes;
  }

  /** What a feature does by its declaration, and by its settings under any key. */
  feature(name: string): FeatureEffect {
    const known = this.features.get(name);
    if (known) return known;
    const { catalogue, configuration, names } = this.analysis;
    const info = names.features.find(name) as FeatureInfo;
    const uses = configuration.uses.filter(({ settings }) => info.settings.includes(settings));
    const schemas = catalogue.settings
      .filter((settings) => info.settings.includes(settings.name))
      .map(({ schema }) => schema);
    const schemaText = JSON.stringify(schemas);
    const named = (kind: string, format: string) => [
      ...uses.filter((use) => use.kind === kind).map((use) => use.name),
      ...(schemaText.includes(`"format":"${format}"`) ? wordsInDefaults(schemas) : []),
    ];
    const writes = this.setOf([...info.writes, ...named('writes', 'field-name')]);
    const effect = { info, writes, selects: [...info.selectsPlans, ...named('plan', 'plan-id')] };
    this.features.set(name, effect);
    return effect;
  }

  private summarise(routine: CheckedRoutine): Effect {
    let writes = 0n;
    const selects = new Set<string>();
    const continuing = new Map<FeatureInfo, RunSite>();
    for (const step of routine.runs) {
      const { info, selects: declared } = this.feature(step.feature);
      writes |= this.writesOf(step);
      for (const id of declared) selects.add(id);
      for (const { kind, name } of step.uses) if (kind === 'plan') selects.add(name);
      if (info.continuesAt.length > 0 && !continuing.has(info)) continuing.set(info, { routine, step });
    }
    for (const call of routine.calls) {
      const callee = this.of(this.analysis.graph.calleeOf(call));
      writes |= callee.writes;
      for (const id of callee.selects) selects.add(id);
      for (const [info, site] of callee.continuing) if (!continuing.has(info)) continuing.set(info, site);
    }
    return { writes, selects, continuing };
  }

  private setOf(fields: readonly string[]): FieldSet {
    return fields.reduce((set, field) => set | this.bitOf(field), 0n);
  }
}
