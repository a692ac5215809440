import type { Catalogue, FeatureInfo, FieldInfo, PredicateInfo } from '../catalogue.ts';
import type { Analysis } from '../check/analysis.ts';
import type { CheckedRoutine } from '../check/check-section.ts';
import { findPoint } from '../check/point-names.ts';
import { OUTCOME_TESTS } from '../check/routine.ts';
import type { PointName } from '../points.ts';
import { formatSelectionKey, parseSelectionKey } from '../selection-key.ts';
import type { ListName } from '../settings/list-bindings.ts';

const OUTCOMES = Object.entries(OUTCOME_TESTS).map(([name, summary]) => ({ name: `feature.${name}`, summary }));

/** Everything that a project can name, as of one analysis. */
export class Vocabulary {
  readonly catalogue: Catalogue;
  readonly fields: readonly FieldInfo[];
  readonly lists: readonly ListName[];
  readonly predicates: readonly PredicateInfo[];
  readonly point = findPoint;

  constructor(readonly analysis: Analysis) {
    this.catalogue = analysis.catalogue;
    this.fields = analysis.names.fields.items;
    this.lists = analysis.configuration.lists;
    this.predicates = [...OUTCOMES, ...analysis.catalogue.predicates];
  }

  feature(name: string): FeatureInfo | undefined {
    return this.analysis.names.features.find(name);
  }

  field(name: string): FieldInfo | undefined {
    return this.analysis.names.fields.find(name);
  }

  scriptNames(): string[] {
    return [...this.analysis.graph.scripts.keys()];
  }

  /** The keys of plans and of settings. */
  keys(): string[] {
    const { plans, configuration } = this.analysis;
    return [...new Set(['::::', ...plans.keys(), ...configuration.keys.map(formatSelectionKey)])].sort();
  }

  planIds(): string[] {
    return [...new Set(this.keys().flatMap((key) => parseSelectionKey(key)?.planId || []))];
  }

  /** The points whose blocks lead to a script, through any chain of calls. */
  pointsCalling(script: string): PointName[] {
    const { graph, files } = this.analysis;
    const leading = new Set<CheckedRoutine | undefined>();
    for (const routine of graph.calleesFirst) {
      if (routine.calls.some((call) => call.script === script || leading.has(graph.calleeOf(call))))
        leading.add(routine);
    }
    const blocks = [...files.values()].flatMap((file) => file.blocks);
    return [...new Set(blocks.filter(({ routine }) => leading.has(routine)).map(({ point }) => point.name))];
  }
}
