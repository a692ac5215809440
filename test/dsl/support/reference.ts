import { BlockResult, Outcome } from '../../../dsl/program.ts';

const OUTCOMES = {
  featureCannotStart: Outcome.CannotStart,
  featureFailedToExecute: Outcome.Failed,
  featureIssuedWarning: Outcome.Warned,
  featureTimedOut: Outcome.TimedOut,
};

const OPERATORS = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  startsWith: (a, b) => a.startsWith(b),
  endsWith: (a, b) => a.endsWith(b),
};

/** The language as its manual defines it, as plainly as can be, over the trees of `arbitrary.ts`. */
export function holds(node, world, last) {
  const { fields } = world;
  if (node.or) return node.or.some((operand) => holds(operand, world, last));
  if (node.and) return node.and.every((operand) => holds(operand, world, last));
  if (node.not) return !holds(node.not, world, last);
  if (node.flag) return fields[node.flag] === true;
  if (node.member) return fields.Access === node.member;
  if (node.listed) return fields[node.listed]?.startsWith('44') ?? false;
  if (node.outcome) return last === OUTCOMES[node.outcome];
  if (node.predicate) return world.predicate();
  const [left, right] = [fields[node.field], node.other ? fields[node.other] : node.value];
  return left === undefined || right === undefined ? node.operator === '!=' : OPERATORS[node.operator](left, right);
}

export function evaluate(program, world, name = 'main') {
  let last;

  function test(condition) {
    const value = holds(condition, world, last);
    world.condition(value);
    return value;
  }

  /** Gives a result if the script is over. */
  function runBody(body) {
    for (const node of body) {
      world.statement(node.run ?? node.loop ?? (node.call ? 'call' : node.return ? 'return' : 'if'));
      const result = runStatement(node);
      if (result !== undefined) return result;
    }
  }

  function runStatement(node) {
    if (node.return) return BlockResult.Finished;
    if (node.branches)
      return runBody(node.branches.find(({ condition }) => test(condition))?.body ?? node.otherwise ?? []);
    if (node.call) {
      const result = evaluate(program, world, node.call);
      return result === BlockResult.Finished ? undefined : result;
    }
    if (node.run) {
      last = world.run(node.text);
      const failed = last !== Outcome.Succeeded && last !== Outcome.Warned;
      return failed && node.run === 'runcritical' ? BlockResult.CriticalFailure : undefined;
    }
    for (let turn = 1; (node.loop === 'do' && turn === 1) || test(node.condition); turn++) {
      const result = turn > world.maxLoopTurns ? BlockResult.LoopLimit : runBody(node.body);
      if (result !== undefined) return result;
    }
  }

  return runBody(program[name]) ?? BlockResult.Finished;
}
