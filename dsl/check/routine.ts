import type { Operator, Value } from '../syntax/ast.ts';
import type { Range } from '../syntax/source.ts';

/** The statements of a script or of a plan's block, with every name as the catalogue spells it. Plain JSON. */
export interface Routine {
  readonly file: string;
  readonly steps: readonly Step[];
}

/** Statements and conditions are numbered within their routine, in the order in which they are written. */
export interface Numbered extends Range {
  readonly site: number;
}

export type Step = RunStep | CallStep | ReturnStep | IfStep | LoopStep;

export interface RunStep extends Numbered {
  readonly kind: 'run' | 'runcritical';
  readonly feature: string;
  readonly name: Range;
  /** Only those that the script gives. */
  readonly parameters: Readonly<Record<string, Value>>;
  /** What its parameters name. */
  readonly uses: readonly Use[];
}

export interface Use {
  readonly kind: 'writes' | 'reads' | 'plan' | 'list';
  readonly name: string;
}

export interface CallStep extends Numbered {
  readonly kind: 'call';
  readonly script: string;
  readonly name: Range;
}

export interface ReturnStep extends Numbered {
  readonly kind: 'return';
}

/** A whole condition. */
export interface Guard extends Numbered {
  readonly test: Test;
}

export interface Guarded {
  readonly guard: Guard;
  readonly steps: readonly Step[];
}

export interface IfStep extends Numbered {
  readonly kind: 'if';
  readonly branches: readonly Guarded[];
  readonly otherwise: readonly Step[];
}

export interface LoopStep extends Numbered, Guarded {
  readonly kind: 'while' | 'do';
}

export interface FieldUse extends Range {
  readonly field: string;
}

export const OUTCOME_TESTS = {
  featureCannotStart: 'The feature that this script ran last could not start.',
  featureFailedToExecute: 'The feature that this script ran last failed.',
  featureIssuedWarning: 'The feature that this script ran last issued a warning.',
  featureTimedOut: 'The feature that this script ran last timed out.',
} as const;

export type OutcomeTest = keyof typeof OUTCOME_TESTS;

/** `session.Flag` is a comparison with `true`, and `session.Enum.VALUE` one with `"VALUE"`. */
export type Test =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'compare'; readonly left: FieldUse; readonly operator: Operator; readonly right: FieldUse | Value }
  | { readonly kind: 'in-list'; readonly left: FieldUse; readonly list: string }
  | { readonly kind: 'outcome'; readonly name: OutcomeTest }
  | { readonly kind: 'predicate'; readonly name: string }
  | { readonly kind: 'not'; readonly operand: Test }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Test[] };

export function isRun(step: Step): step is RunStep {
  return step.kind === 'run' || step.kind === 'runcritical';
}

export function guardedIn(step: Step): readonly Guarded[] {
  if (step.kind === 'if') return step.branches;
  return step.kind === 'while' || step.kind === 'do' ? [step] : [];
}

/** Visits every statement, however deep, in the order in which they are written. */
export function forEachStep(steps: readonly Step[], visit: (step: Step) => void): void {
  for (const step of steps) {
    visit(step);
    for (const guarded of guardedIn(step)) forEachStep(guarded.steps, visit);
    if (step.kind === 'if') forEachStep(step.otherwise, visit);
  }
}

/** Visits the tests that `not`, `and` and `or` combine. */
export function forEachLeaf(test: Test, visit: (leaf: Test) => void): void {
  if (test.kind === 'not') forEachLeaf(test.operand, visit);
  else if ('operands' in test) for (const operand of test.operands) forEachLeaf(operand, visit);
  else visit(test);
}

export function forEachField(test: Test, visit: (use: FieldUse) => void): void {
  forEachLeaf(test, (leaf) => {
    if ('left' in leaf) visit(leaf.left);
    if (leaf.kind === 'compare' && typeof leaf.right === 'object') visit(leaf.right);
  });
}

/** Whether every path through `step` ends in `return`. */
export function alwaysReturns(step: Step): boolean {
  if (step.kind === 'do') return step.steps.some(alwaysReturns);
  if (step.kind !== 'if') return step.kind === 'return';
  return step.otherwise.some(alwaysReturns) && step.branches.every(({ steps }) => steps.some(alwaysReturns));
}
