import type { CheckedRoutine } from '../check/check-section.ts';
import { describeStep, describeTest } from '../check/describe.ts';
import { guardedIn, isRun, type Step } from '../check/routine.ts';
import type { Location } from '../program.ts';

/** A statement, ready to be drawn. */
export interface PlanNode {
  readonly kind: Step['kind'];
  /** On one line, without any body. */
  readonly text: string;
  readonly location: Location;
  /** Of a `run` or `runcritical`. */
  readonly feature?: string;
  /** Of a `call`. */
  readonly script?: string;
  /** One for a loop; for an `if`, one for each condition and one for any `else`. */
  readonly branches: readonly PlanBranch[];
}

export interface PlanBranch {
  /** Unset for `else`. */
  readonly condition?: string;
  readonly location: Location;
  readonly nodes: readonly PlanNode[];
}

export function nodesOf(routine: CheckedRoutine, steps = routine.steps): PlanNode[] {
  const { source } = routine;
  return steps.map((step) => {
    const branches: PlanBranch[] = guardedIn(step).map(({ guard, steps }) => ({
      condition: describeTest(guard.test),
      location: source.locate(guard),
      nodes: nodesOf(routine, steps),
    }));
    const otherwise = step.kind === 'if' ? nodesOf(routine, step.otherwise) : [];
    if (otherwise[0]) branches.push({ location: otherwise[0].location, nodes: otherwise });
    return {
      kind: step.kind,
      text: describeStep(step),
      location: source.locate(step),
      ...(isRun(step) && { feature: step.feature }),
      ...(step.kind === 'call' && { script: step.script }),
      branches,
    };
  });
}

export interface OutlineLine {
  /** Indented by two spaces a level. */
  readonly text: string;
  readonly location: Location;
}

/** Statements as indented lines, with each script spelt out under the first call to it. */
export function outline(nodes: readonly PlanNode[], scriptNamed: (name: string) => readonly PlanNode[]): OutlineLine[] {
  const lines: OutlineLine[] = [];
  const shown = new Set<string>();
  const add = (depth: number, text: string, location: Location) =>
    lines.push({ text: '  '.repeat(depth) + text, location });

  function addAll(nodes: readonly PlanNode[], depth: number): void {
    for (const { kind, text, location, script, branches } of nodes) {
      add(depth, script !== undefined && shown.has(script) ? `${text} (as above)` : text, location);
      if (script !== undefined && !shown.has(script)) {
        shown.add(script);
        addAll(scriptNamed(script), depth + 1);
      }
      for (const [index, { condition, location, nodes }] of branches.entries()) {
        if (index > 0) add(depth, condition === undefined ? 'else' : `else if ${condition}`, location);
        addAll(nodes, depth + 1);
        if (kind === 'do') add(depth, `while ${condition}`, location);
      }
    }
  }
  addAll(nodes, 0);
  return lines;
}
