import type { Analysis } from '../check/analysis.ts';
import type { CheckedBlock, CheckedRoutine } from '../check/check-section.ts';
import { forEachLeaf, forEachStep, guardedIn } from '../check/routine.ts';
import type { MatchMode } from '../lists/address-list.ts';
import { keysMatching } from '../plan-table.ts';
import type { SelectionKey } from '../selection-key.ts';
import { appliesTo, mergeLayers } from '../settings/layers.ts';

/** By slot and in the order of slots: the block that runs for `key`, then those that it overrides. */
export function blocksFor({ plans }: Analysis, key: SelectionKey): Map<number, [CheckedBlock, ...CheckedBlock[]]> {
  const bySlot = new Map<number, [CheckedBlock]>();
  for (const id of keysMatching(key)) {
    for (const [slot, block] of plans.get(id) ?? []) if (!bySlot.get(slot)?.push(block)) bySlot.set(slot, [block]);
  }
  return new Map([...bySlot].sort(([a], [b]) => a - b));
}

/** What some routines depend on, themselves or through the scripts that they call. */
export interface Dependencies {
  readonly scripts: ReadonlySet<string>;
  /** Names in `Catalogue.settings`. */
  readonly settings: ReadonlySet<string>;
  /** Those that a script, or the settings of a feature under any key, name. */
  readonly lists: ReadonlySet<string>;
}

export function dependenciesOf(
  { graph, names, configuration }: Analysis,
  roots: Iterable<CheckedRoutine>,
): Dependencies {
  const routines = new Set(roots);
  const found = { scripts: new Set<string>(), settings: new Set<string>(), lists: new Set<string>() };
  // A set's iterator also visits what is added on the way.
  for (const { calls, runs, steps } of routines) {
    for (const call of calls) {
      const callee = graph.calleeOf(call);
      if (callee) routines.add(callee);
      if (callee) found.scripts.add(call.script);
    }
    for (const { feature, uses } of runs) {
      for (const name of names.features.find(feature)?.settings ?? []) found.settings.add(name);
      for (const { kind, name } of uses) if (kind === 'list') found.lists.add(name);
    }
    forEachStep(steps, (step) => {
      for (const { guard } of guardedIn(step))
        forEachLeaf(guard.test, (leaf) => leaf.kind === 'in-list' && found.lists.add(leaf.list));
    });
  }
  for (const { kind, settings, name } of configuration.uses)
    if (kind === 'list' && found.settings.has(settings)) found.lists.add(name);
  return found;
}

export interface BoundList {
  /** Unset when the name is bound to a file only for other keys. */
  readonly file: string | undefined;
  readonly match: MatchMode;
}

export function listFor({ configuration }: Analysis, key: SelectionKey, name: string): BoundList {
  const layers = configuration.listBindings.filter((layer) => layer.name === name && appliesTo(layer, key));
  const { file = configuration.lists.find((list) => list.name === name)?.file, match = 'prefix' } = mergeLayers(layers);
  return { file, match };
}

/** Each value that is not a mapping, by its path with dots. */
export function leavesOf(value: unknown, path = '', leaves = new Map<string, unknown>()): Map<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return value === undefined ? leaves : leaves.set(path, value);
  for (const [name, child] of Object.entries(value)) leavesOf(child, path ? `${path}.${name}` : name, leaves);
  return leaves;
}
