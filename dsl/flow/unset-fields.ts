import type { Analysis } from '../check/analysis.ts';
import type { CheckedRoutine } from '../check/check-section.ts';
import { listOf, nameOf } from '../check/names.ts';
import type { ProjectReporter } from '../check/project-reporter.ts';
import {
  alwaysReturns,
  forEachField,
  forEachStep,
  type Guard,
  isRun,
  type RunStep,
  type Step,
} from '../check/routine.ts';
import type { Reporter } from '../syntax/reporter.ts';
import type { Effects, FieldSet } from './effects.ts';
import { add, type SessionWalk } from './session-walk.ts';

/** Warns of each field that is required or tested where nothing can have written it, on any way of getting there. */
export function checkUnsetFields(
  analysis: Analysis,
  effects: Effects,
  walk: SessionWalk,
  reports: ProjectReporter,
): void {
  const checker = new UnsetFields(analysis, effects);
  for (const [{ routine }, written] of walk.inputs) add(checker.inputs, routine, written);
  for (const routine of analysis.graph.calleesFirst.toReversed()) {
    const written = checker.inputs.get(routine);
    if (written !== undefined) checker.steps(routine.steps, written, reports.in(routine.source));
  }
}

class UnsetFields {
  readonly inputs = new Map<CheckedRoutine | undefined, FieldSet>();
  private readonly advice = new Map<string, string>();

  constructor(
    private readonly analysis: Analysis,
    private readonly effects: Effects,
  ) {}

  /** Gives what may have been written by the end of `steps`, or nothing if they always return. */
  steps(steps: readonly Step[], before: FieldSet, report: Reporter): FieldSet {
    let written = before;
    for (const step of steps) {
      written = this.step(step, written, report);
      if (alwaysReturns(step)) return 0n;
    }
    return written;
  }

  private step(step: Step, written: FieldSet, report: Reporter): FieldSet {
    switch (step.kind) {
      case 'run':
      case 'runcritical':
        this.checkRequired(step, written, report);
        return written | this.effects.writesOf(step);
      case 'call':
        add(this.inputs, this.analysis.graph.calleeOf(step), written);
        return written | this.effects.writesOf(step);
      case 'return':
        return written;
      case 'if': {
        let after = written;
        for (const { guard, steps } of step.branches) {
          // Behind a test of a field, a feature that needs it is not a second mistake.
          after |= this.steps(steps, written | this.checkTested(guard, written, report), report);
        }
        return after | this.steps(step.otherwise, written, report);
      }
      default: {
        let again = written;
        forEachStep(step.steps, (inner) => {
          if (isRun(inner) || inner.kind === 'call') again |= this.effects.writesOf(inner);
        });
        this.steps(step.steps, again | this.checkTested(step.guard, again, report), report);
        return again;
      }
    }
  }

  private checkRequired({ feature, name }: RunStep, written: FieldSet, report: Reporter): void {
    for (const field of this.effects.feature(feature).info.requires) {
      if (written & this.effects.bitOf(field)) continue;
      const message = `${feature} requires the field ${field}, which nothing earlier can have written`;
      report.warning(name, 'unset-field', message + this.adviceOn(field));
    }
  }

  /** Gives the fields that it has reported. */
  private checkTested({ test }: Guard, written: FieldSet, report: Reporter): FieldSet {
    let reported = 0n;
    forEachField(test, (use) => {
      const bit = this.effects.bitOf(use.field);
      if (written & bit || reported & bit) return;
      reported |= bit;
      report.warning(
        use,
        'unset-field',
        `nothing earlier can have written the field ${use.field}${this.adviceOn(use.field)}`,
      );
    });
    return reported;
  }

  private adviceOn(field: string): string {
    let advice = this.advice.get(field);
    if (advice === undefined) {
      const { catalogue, graph } = this.analysis;
      const bit = this.effects.bitOf(field);
      const writers = new Set(catalogue.features.map(nameOf).filter((name) => this.effects.feature(name).writes & bit));
      for (const { runs } of graph.calleesFirst)
        for (const run of runs) if (this.effects.writesOf(run) & bit) writers.add(run.feature);
      const general = catalogue.features.filter(({ parameters }) =>
        JSON.stringify(parameters).includes('"format":"field-name"'),
      );
      if (writers.size > 0) advice = `; it is written by ${listOf([...writers], 'and')}`;
      else
        advice = general.length > 0 ? `; ${listOf(general.map(nameOf), 'or')} can write it` : '; no feature writes it';
      this.advice.set(field, advice);
    }
    return advice;
  }
}
