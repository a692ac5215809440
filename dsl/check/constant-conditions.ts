import type { Value } from '../syntax/ast.ts';
import { describeTest } from './describe.ts';
import { forEachLeaf, type Test } from './routine.ts';

export interface Fact {
  readonly test: Test;
  readonly holds: boolean;
}

type World = Map<string, Value | undefined>;

/** Beyond this many combinations of values, a condition is taken to vary. */
const MAX_WORLDS = 256;

/**
 * The value that `test` has whenever `facts` hold, if it has only one. It tries each value that could make a
 * difference. What cannot be tried so, such as a list, counts as free to be true or false.
 */
export function constantValueOf(test: Test, facts: readonly Fact[], mayHaveRun: boolean): boolean | undefined {
  if (isPlainlyFree(test, facts)) return undefined;
  const domains = new Map<string, Set<Value | undefined>>();
  const add = (leaf: Test) => addValues(leaf, domains, mayHaveRun);
  forEachLeaf(test, add);
  const relevant = facts.filter((fact) => mentions(fact.test, domains));
  for (const fact of relevant) forEachLeaf(fact.test, add);

  const variables = [...domains].map(([name, values]) => ({ name, values: withGaps([...values]) }));
  const count = variables.reduce((product, { values }) => product * values.length, 1);
  if (count > MAX_WORLDS) return undefined;
  const world: World = new Map();
  let only: boolean | undefined;
  for (let index = 0; index < count; index++) {
    let rest = index;
    for (const { name, values } of variables) {
      world.set(name, values[rest % values.length]);
      rest = Math.floor(rest / values.length);
    }
    if (!relevant.every((fact) => evaluate(fact.test, world) === fact.holds)) continue;
    const value = evaluate(test, world);
    if (only === !value) return undefined;
    only = value;
  }
  return only;
}

/** Most conditions look at each field once, and at none that is known already: they can go either way. */
function isPlainlyFree(test: Test, facts: readonly Fact[]): boolean {
  const seen: string[] = [];
  let isFree = true;
  for (const fact of facts) forEachLeaf(fact.test, (leaf) => 'left' in leaf && seen.push(leaf.left.field));
  forEachLeaf(test, (leaf) => {
    isFree &&= 'left' in leaf && !seen.includes(leaf.left.field) && seen.push(leaf.left.field) > 0;
  });
  return isFree;
}

/** The value that a leaf compares its variable with. */
function valueIn(leaf: Test): Value | undefined {
  if (leaf.kind === 'outcome') return leaf.name;
  if (leaf.kind !== 'compare' || typeof leaf.right === 'object') return undefined;
  return typeof leaf.right === 'number' || leaf.operator === '==' || leaf.operator === '!=' ? leaf.right : undefined;
}

function variableOf(leaf: Test): string {
  if (leaf.kind === 'outcome') return 'feature.';
  return leaf.kind === 'compare' && valueIn(leaf) !== undefined ? `${leaf.left.field}.` : describeTest(leaf);
}

function addValues(leaf: Test, domains: Map<string, Set<Value | undefined>>, mayHaveRun: boolean): void {
  if (leaf.kind === 'constant' || (leaf.kind === 'outcome' && !mayHaveRun)) return;
  const name = variableOf(leaf);
  domains.set(name, (domains.get(name) ?? new Set([undefined])).add(valueIn(leaf) ?? true));
}

function mentions(test: Test, variables: ReadonlyMap<string, unknown>): boolean {
  let found = false;
  forEachLeaf(test, (leaf) => {
    found ||= variables.has(variableOf(leaf));
  });
  return found;
}

/** Adds a number below, above and between the numbers. For text, "unset" behaves as any other value would. */
function withGaps(values: (Value | undefined)[]): (Value | undefined)[] {
  const numbers = values.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  if (numbers.length === 0) return values;
  const gaps = numbers.map((number, index) => (number + (numbers[index + 1] ?? Number.POSITIVE_INFINITY)) / 2);
  return [...values, Number.NEGATIVE_INFINITY, ...gaps];
}

function evaluate(test: Test, world: World): boolean {
  if (test.kind === 'constant') return test.value;
  if (test.kind === 'not') return !evaluate(test.operand, world);
  if (test.kind === 'and') return test.operands.every((operand) => evaluate(operand, world));
  if (test.kind === 'or') return test.operands.some((operand) => evaluate(operand, world));
  const actual = world.get(variableOf(test));
  const wanted = valueIn(test);
  if (test.kind !== 'compare' || wanted === undefined) return actual === (wanted ?? true);
  if (test.operator === '!=') return actual !== wanted;
  if (actual === undefined) return false;
  if (actual === wanted) return test.operator.includes('=');
  return test.operator.startsWith(actual < wanted ? '<' : '>');
}
