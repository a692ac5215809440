import type { Analysis } from '../check/analysis.ts';
import type { CheckedBlock, CheckedScript } from '../check/check-section.ts';
import { FALLBACK_SLOTS, keysMatching, pointAt } from '../plan-table.ts';
import type { Family, Phase, PointName } from '../points.ts';
import type { Location } from '../program.ts';
import { formatSelectionKey, type SelectionKey } from '../selection-key.ts';
import { appliesTo, mergeLayers } from '../settings/layers.ts';
import { createResolver } from '../settings/resolver.ts';
import { nodesOf, type PlanNode } from './nodes.ts';
import { type BoundList, blocksFor, dependenciesOf, leavesOf, listFor } from './selection.ts';

/** The effective plan of one key, and where each part of it comes from. Plain JSON. */
export interface Explanation {
  readonly key: string;
  /** The keys of the plans that match, from the most specific. */
  readonly plans: readonly string[];
  /** In the order of points and phases. */
  readonly blocks: readonly ExplainedBlock[];
  /** Those that the blocks call, directly or not. */
  readonly scripts: readonly ExplainedScript[];
  /** Those of the features that run. */
  readonly settings: readonly ExplainedSettings[];
  /** Those that the scripts and settings name. */
  readonly lists: readonly ExplainedList[];
}

export interface Origin {
  /** The key of the plan, or of the settings. */
  readonly plan: string;
  readonly location: Location;
}

export interface ExplainedBlock extends Origin {
  readonly point: PointName;
  /** Unset for the points that every session shares. */
  readonly family?: Family;
  readonly phase: Phase;
  /** The blocks of less specific plans, which do not run. */
  readonly overrides: readonly Origin[];
  /** The points of other families that have no block of their own, and use this one. */
  readonly alsoServes: readonly PointName[];
  readonly nodes: readonly PlanNode[];
}

export interface ExplainedScript {
  readonly name: string;
  readonly location: Location;
  readonly nodes: readonly PlanNode[];
}

export interface ExplainedSettings {
  readonly name: string;
  /** False when a required value is missing, so that the feature cannot start. */
  readonly isComplete: boolean;
  /** A value without an origin is a default. */
  readonly values: readonly { readonly path: string; readonly value: unknown; readonly origin?: Origin }[];
}

export interface ExplainedList extends BoundList {
  readonly name: string;
  readonly size: number;
}

/** Works on a project with errors too, as far as that could be read. */
export function explainKey(analysis: Analysis, key: SelectionKey): Explanation {
  const bySlot = blocksFor(analysis, key);
  const used = dependenciesOf(
    analysis,
    [...bySlot.values()].map(([{ routine }]) => routine),
  );
  return {
    key: formatSelectionKey(key),
    plans: keysMatching(key).filter((id) => analysis.plans.has(id)),
    blocks: [...bySlot].map(([slot, [block, ...overridden]]) => ({
      point: block.point.name,
      family: block.point.family,
      phase: block.phase,
      ...originOf(block),
      overrides: overridden.map(originOf),
      alsoServes: [...FALLBACK_SLOTS]
        .filter(([own, shared]) => shared === slot && !bySlot.has(own))
        .map(([own]) => pointAt(own).name),
      nodes: nodesOf(block.routine),
    })),
    scripts: [...used.scripts].map((name) => {
      const script = analysis.graph.scripts.get(name) as CheckedScript;
      return { name, location: script.routine.source.locate(script.name), nodes: nodesOf(script.routine) };
    }),
    settings: explainSettings(analysis, key).filter(({ name }) => used.settings.has(name)),
    lists: [...used.lists].map((name) => {
      const list = listFor(analysis, key, name);
      return { name, ...list, size: analysis.configuration.tables.get(list.file ?? '')?.size ?? 0 };
    }),
  };
}

export function originOf({ plan, range }: CheckedBlock): Origin {
  return { plan: plan.id, location: plan.source.locate(range) };
}

function explainSettings({ catalogue, configuration }: Analysis, key: SelectionKey): ExplainedSettings[] {
  const resolved = createResolver(configuration, catalogue)(key).settings;
  return catalogue.settings.map(({ name }, index) => {
    const layers = configuration.settings.filter((layer) => layer.name === name && appliesTo(layer, key));
    const origins = new Map<string, Origin>();
    for (const { key, value, location } of layers) {
      for (const path of leavesOf(value).keys()) origins.set(path, { plan: formatSelectionKey(key), location });
    }
    const values = [...leavesOf(resolved[index] ?? mergeLayers(layers))].map(([path, value]) => ({
      path,
      value,
      origin: origins.get(path),
    }));
    return { name, isComplete: resolved[index] !== undefined, values };
  });
}
