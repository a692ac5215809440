import type { Reporter } from '../syntax/reporter.ts';
import { constantValueOf, type Fact } from './constant-conditions.ts';
import { alwaysReturns, forEachLeaf, forEachStep, type Guard, isRun, type LoopStep, type Step } from './routine.ts';

/** Keeps a long chain of `else if` quick to check. */
const MAX_FACTS = 8;

/** Warns of statements that cannot be reached, and of conditions that can only go one way. */
export function checkControlFlow(steps: readonly Step[], report: Reporter): void {
  new ControlFlow(report).steps(steps, []);
}

class ControlFlow {
  private mayHaveRun = false;

  constructor(private readonly report: Reporter) {}

  /** `facts` are the conditions on the way here. They hold until a feature runs, which may change anything. */
  steps(steps: readonly Step[], facts: readonly Fact[]): void {
    for (const [index, step] of steps.entries()) {
      this.step(step, index === 0 ? facts : []);
      const next = steps[index + 1];
      if (next && alwaysReturns(step)) {
        const range = { start: next.start, end: (steps.at(-1) as Step).end };
        const fix = this.report.replace({ start: step.end, end: range.end }, '', 'Remove what cannot run');
        this.report.warning(range, 'unreachable', 'this can never run: every path before it ends in return', fix);
        return;
      }
    }
  }

  private step(step: Step, facts: readonly Fact[]): void {
    if (isRun(step)) this.mayHaveRun = true;
    else if (step.kind === 'if') {
      const known = [...facts];
      const before = this.mayHaveRun;
      let after = before;
      for (const { guard, steps } of step.branches) {
        const isConstant = this.guard(guard, known);
        this.steps(steps, isConstant ? [] : [...known.slice(-MAX_FACTS), { test: guard.test, holds: true }]);
        if (isConstant) known.length = 0;
        else known.push({ test: guard.test, holds: false });
        after ||= this.mayHaveRun;
        this.mayHaveRun = before;
      }
      this.steps(step.otherwise, known);
      this.mayHaveRun ||= after;
    } else if (step.kind === 'while' || step.kind === 'do') this.loop(step);
  }

  private loop({ kind, guard, steps }: LoopStep): void {
    const isEntered = kind === 'do' || constantValueOf(guard.test, [], this.mayHaveRun) !== false;
    let returns = false;
    forEachStep(steps, (step) => {
      returns ||= step.kind === 'return';
      this.mayHaveRun ||= isEntered && isRun(step);
    });
    // `while true` is meant, if something in it returns.
    if (!(returns && guard.test.kind === 'constant' && guard.test.value)) this.guard(guard, []);
    if (isEntered) this.steps(steps, []);
  }

  private guard(guard: Guard, facts: readonly Fact[]): boolean {
    const value = constantValueOf(guard.test, facts.slice(-MAX_FACTS), this.mayHaveRun);
    if (value === undefined) return false;
    let reason =
      constantValueOf(guard.test, [], this.mayHaveRun) === undefined ? ', given the conditions before it' : '';
    forEachLeaf(guard.test, ({ kind }) => {
      if (kind === 'outcome' && !this.mayHaveRun) reason = ': this script has not run a feature yet';
    });
    this.report.warning(guard, 'constant-condition', `this condition is always ${value}${reason}`);
    return true;
  }
}
