import type { Analysis } from '../check/analysis.ts';
import type { CheckedBlock, CheckedRoutine } from '../check/check-section.ts';
import { type Origin, originOf } from '../explain/explain.ts';
import { nodesOf, type OutlineLine, outline } from '../explain/nodes.ts';
import {
  type BoundList,
  blocksFor,
  type Dependencies,
  dependenciesOf,
  leavesOf,
  listFor,
} from '../explain/selection.ts';
import { FALLBACK_SLOTS, keysMatching, phaseAt, pointAt } from '../plan-table.ts';
import type { Phase, PointName } from '../points.ts';
import { formatSelectionKey, type SelectionKey } from '../selection-key.ts';
import { createResolver, type Resolver } from '../settings/resolver.ts';
import { keysToCompare } from './keys.ts';
import { type DiffLine, diffLines } from './lines.ts';
import { diffTables, type EntryChanges } from './lists.ts';
import { Meanings } from './meaning.ts';

export interface Place {
  readonly point: PointName;
  readonly phase: Phase;
}

export type Effect =
  /** Without `before` the block is new, and without `after` it is gone. Called scripts are spelt out in `lines`. */
  | { readonly kind: 'block'; readonly before?: Origin; readonly after?: Origin; readonly lines: readonly DiffLine[] }
  | { readonly kind: 'settings'; readonly name: string; readonly values: readonly ValueChange[] }
  | ({
      readonly kind: 'list';
      readonly name: string;
      readonly before: BoundList;
      readonly after: BoundList;
    } & EntryChanges);

export interface ValueChange {
  readonly path: string;
  readonly before?: unknown;
  readonly after?: unknown;
}

/** One difference in behaviour, with the keys and the points at which it shows. Plain JSON. */
export type Change = Effect & { readonly plans: readonly string[]; readonly places: readonly Place[] };

/** What changes in effect between two projects without errors. What changes nothing for any session is left out. */
export function diffProjects(before: Analysis, after: Analysis): Change[] {
  const numbers = new Map<string, number>();
  const comparison = new Comparison(new Side(before, numbers), new Side(after, numbers));
  const { named, crossed } = keysToCompare(before, after);
  const changes = new Map<Effect, Map<string, Change & { plans: string[] }>>();
  for (const [index, key] of [...named, ...crossed].entries()) {
    for (const [effect, slots] of comparison.effectsUnder(key)) {
      const byPlaces = changes.get(effect) ?? new Map<string, Change & { plans: string[] }>();
      const places = slots.map((slot) => ({ point: pointAt(slot).name, phase: phaseAt(slot) }));
      const change = byPlaces.get(slots.join()) ?? { plans: [] as string[], places, ...effect };
      changes.set(effect, byPlaces.set(slots.join(), change));
      const goesWithoutSaying = index >= named.length && keysMatching(key).some((id) => change.plans.includes(id));
      if (!goesWithoutSaying) change.plans.push(formatSelectionKey(key));
    }
  }
  return [...changes.values()].flatMap((byPlaces) => [...byPlaces.values()]);
}

/** One of the two projects. */
class Side {
  readonly meanings: Meanings;
  readonly resolve: Resolver;
  /** Of every block, under any key. */
  readonly all: Dependencies;
  private readonly dependencies = new Map<CheckedRoutine, Dependencies>();

  constructor(
    readonly analysis: Analysis,
    numbers: Map<string, number>,
  ) {
    this.meanings = new Meanings(analysis, numbers);
    this.resolve = createResolver(analysis.configuration, analysis.catalogue);
    this.all = dependenciesOf(analysis, analysis.graph.calleesFirst);
  }

  dependenciesOf({ routine }: CheckedBlock): Dependencies {
    const dependencies = this.dependencies.get(routine) ?? dependenciesOf(this.analysis, [routine]);
    this.dependencies.set(routine, dependencies);
    return dependencies;
  }

  settingsFor(key: SelectionKey): Map<string, object | undefined> {
    const { settings } = this.resolve(key);
    return new Map(this.analysis.catalogue.settings.map(({ name }, index) => [name, settings[index]]));
  }

  outlineOf(block: CheckedBlock | undefined): OutlineLine[] {
    const nodesIn = (owner?: { routine: CheckedRoutine }) => (owner ? nodesOf(owner.routine) : []);
    return outline(nodesIn(block), (name) => nodesIn(this.analysis.graph.scripts.get(name)));
  }
}

class Comparison {
  /** The same difference is the same object, under whichever key it shows. */
  private readonly known = new Map<string, Effect | undefined>();

  constructor(
    private readonly before: Side,
    private readonly after: Side,
  ) {}

  /** Each with its slots. */
  effectsUnder(key: SelectionKey): Map<Effect, number[]> {
    const { before, after } = this;
    const [old, now] = [blocksFor(before.analysis, key), blocksFor(after.analysis, key)];
    const slots = [...new Set([...old.keys(), ...now.keys()])].sort((a, b) => a - b);
    const running = (blocks: typeof old, slot: number) =>
      (blocks.get(slot) ?? blocks.get(FALLBACK_SLOTS.get(slot) ?? -1))?.[0];
    const effects = new Map<Effect, number[]>();
    for (const slot of slots) {
      const effect = this.block(running(old, slot), running(now, slot));
      if (effect) effects.set(effect, [...(effects.get(effect) ?? []), slot]);
    }

    const usersOf = (kind: 'settings' | 'lists', name: string) =>
      [...now].filter(([, [block]]) => after.dependenciesOf(block)[kind].has(name)).map(([slot]) => slot);
    const oldSettings = before.settingsFor(key);
    for (const [name, value] of after.settingsFor(key)) {
      const effect = this.settings(name, oldSettings.get(name), value);
      const users = effect ? usersOf('settings', name) : [];
      const isForFeatures = () => after.analysis.catalogue.features.some(({ settings }) => settings.includes(name));
      if (effect && (users.length > 0 || !isForFeatures())) effects.set(effect, users);
    }
    for (const { name } of after.analysis.configuration.lists) {
      const effect = this.list(name, listFor(before.analysis, key, name), listFor(after.analysis, key, name));
      const users = effect ? usersOf('lists', name) : [];
      // A plugin may open a list that neither a script nor a setting names.
      if (effect && (users.length > 0 || !after.all.lists.has(name))) effects.set(effect, users);
    }
    return effects;
  }

  private block(old: CheckedBlock | undefined, now: CheckedBlock | undefined): Effect | undefined {
    const { before, after } = this;
    if (before.meanings.of(old?.routine) === after.meanings.of(now?.routine)) return undefined;
    const identity = [old, now].map(
      (block) => block && [block.routine.file, block.plan.id, block.routine.steps[0]?.start],
    );
    return this.once(identity, () => ({
      kind: 'block',
      before: old && originOf(old),
      after: now && originOf(now),
      lines: diffLines(before.outlineOf(old), after.outlineOf(now)),
    }));
  }

  private settings(name: string, before: object | undefined, after: object | undefined): Effect | undefined {
    const [old, now] = [leavesOf(before), leavesOf(after)];
    const values = [...new Set([...old.keys(), ...now.keys()])]
      .map((path) => ({ path, before: old.get(path), after: now.get(path) }))
      .filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after));
    return values.length > 0
      ? this.once(['settings', name, values], () => ({ kind: 'settings', name, values }))
      : undefined;
  }

  private list(name: string, before: BoundList, after: BoundList): Effect | undefined {
    return this.once(['list', name, before, after], () => {
      const tableOf = ({ analysis }: Side, { file = '' }: BoundList) => analysis.configuration.tables.get(file);
      const entries = diffTables(tableOf(this.before, before), tableOf(this.after, after));
      const differs = before.match !== after.match || Object.values(entries).some(({ count }) => count > 0);
      return differs ? { kind: 'list', name, before, after, ...entries } : undefined;
    });
  }

  private once(identity: unknown, find: () => Effect | undefined): Effect | undefined {
    const id = JSON.stringify(identity);
    if (!this.known.has(id)) this.known.set(id, find());
    return this.known.get(id);
  }
}
