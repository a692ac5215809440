import type { Analysis } from '../check/analysis.ts';
import type { CheckedRoutine } from '../check/check-section.ts';
import { describeTest } from '../check/describe.ts';
import { propertiesOf } from '../check/parameters.ts';
import { forEachLeaf, forEachStep, guardedIn, isRun, type RunStep, type Step } from '../check/routine.ts';

/** Scripts that call others twice over could otherwise grow without bound. */
const MAX_INLINED_LENGTH = 100_000;

/**
 * A text for each routine, equal for routines that do the same. Layout, comments, aliases, the order of parameters and
 * spelt-out defaults do not count, and nor does moving statements into a script where that cannot change their effect.
 */
export class Meanings {
  private readonly texts = new Map<CheckedRoutine | undefined, string>();

  /** `numbers` names the scripts that cannot be inlined, and is shared by the projects that are compared. */
  constructor(
    private readonly analysis: Analysis,
    private readonly numbers: Map<string, number>,
  ) {
    for (const routine of analysis.graph.calleesFirst)
      this.texts.set(routine, this.steps(routine.steps, testsOutcome(routine)));
  }

  of(routine: CheckedRoutine | undefined): string {
    return this.texts.get(routine) ?? '';
  }

  private steps(steps: readonly Step[], seesOutcomes: boolean): string {
    return steps.map((step) => this.step(step, seesOutcomes)).join('');
  }

  private step(step: Step, seesOutcomes: boolean): string {
    if (isRun(step)) return `${step.kind} ${step.feature} ${this.parameters(step)};`;
    if (step.kind === 'call') {
      const callee = this.analysis.graph.calleeOf(step) as CheckedRoutine;
      const text = this.of(callee);
      if (!seesOutcomes && text.length <= MAX_INLINED_LENGTH && !testsOutcome(callee) && !returns(callee)) return text;
      if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size);
      return `call ${this.numbers.get(text)};`;
    }
    const branches = guardedIn(step).map(
      ({ guard, steps }) => `${describeTest(guard.test)} {${this.steps(steps, seesOutcomes)}}`,
    );
    return `${step.kind} ${branches.join(' else if ')}${step.kind === 'if' ? ` else {${this.steps(step.otherwise, seesOutcomes)}}` : ''};`;
  }

  private parameters({ feature, parameters }: RunStep): string {
    const info = this.analysis.names.features.find(feature);
    const given = Object.entries(parameters).filter(
      ([name, value]) => !info || propertiesOf(info)[name]?.default !== value,
    );
    return JSON.stringify(given.sort(([a], [b]) => (a < b ? -1 : 1)));
  }
}

function testsOutcome({ steps }: CheckedRoutine): boolean {
  const kinds = new Set<string>();
  forEachStep(steps, (step) => {
    for (const { guard } of guardedIn(step)) forEachLeaf(guard.test, ({ kind }) => kinds.add(kind));
  });
  return kinds.has('outcome');
}

function returns({ steps }: CheckedRoutine): boolean {
  const kinds = new Set<string>();
  forEachStep(steps, ({ kind }) => kinds.add(kind));
  return kinds.has('return');
}
