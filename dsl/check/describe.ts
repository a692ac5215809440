import type { Value } from '../syntax/ast.ts';
import type { FieldUse, Step, Test } from './routine.ts';

/** A statement on one line, without any body, in the catalogue's spelling. */
export function describeStep(step: Step): string {
  switch (step.kind) {
    case 'run':
    case 'runcritical': {
      const parameters = Object.entries(step.parameters).map(([name, value]) => ` ${name} ${describeValue(value)}`);
      return `${step.kind} ${step.feature}${parameters.join('')}`;
    }
    case 'call':
      return `call ${step.script}`;
    case 'if':
      return `if ${step.branches[0] && describeTest(step.branches[0].guard.test)}`;
    case 'while':
      return `while ${describeTest(step.guard.test)}`;
    default:
      return step.kind;
  }
}

export function describeTest(test: Test): string {
  switch (test.kind) {
    case 'constant':
      return String(test.value);
    case 'compare':
      return isFlag(test)
        ? describeValue(test.left)
        : [test.left, test.right].map(describeValue).join(` ${test.operator} `);
    case 'in-list':
      return `${describeValue(test.left)} in list ${describeValue(test.list)}`;
    case 'outcome':
      return `feature.${test.name}`;
    case 'predicate':
      return test.name;
    case 'not': {
      const { operand } = test;
      return `not ${grouped(operand, 'operands' in operand || ('left' in operand && !isFlag(operand)))}`;
    }
    default:
      return test.operands.map((operand) => grouped(operand, 'operands' in operand)).join(` ${test.kind} `);
  }
}

function isFlag(test: Test): boolean {
  return test.kind === 'compare' && test.operator === '==' && test.right === true;
}

function grouped(test: Test, inParentheses: boolean): string {
  return inParentheses ? `(${describeTest(test)})` : describeTest(test);
}

function describeValue(value: FieldUse | Value): string {
  return typeof value === 'object' ? `session.${value.field}` : JSON.stringify(value);
}
