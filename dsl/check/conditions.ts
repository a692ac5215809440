import type { FieldInfo } from '../catalogue.ts';
import type { Comparison, Condition, ListTest, Name, Operator, Path } from '../syntax/ast.ts';
import type { Reporter } from '../syntax/reporter.ts';
import { nearest } from '../text/nearest.ts';
import { type Names, NameTable, quotedName, reportUnknown } from './names.ts';
import { type FieldUse, OUTCOME_TESTS, type OutcomeTest, type Test } from './routine.ts';
import { checkEnumValue, checkFieldValue, TYPE_NAMES } from './values.ts';

const OUTCOMES = new NameTable(
  'outcome',
  Object.keys(OUTCOME_TESTS).map((name) => ({ name: name as OutcomeTest })),
);

const OPERAND_TYPES: Readonly<Record<Operator, readonly string[]>> = {
  '==': ['string', 'number', 'boolean', 'enum'],
  '!=': ['string', 'number', 'boolean', 'enum'],
  '<': ['string', 'number'],
  '<=': ['string', 'number'],
  '>': ['string', 'number'],
  '>=': ['string', 'number'],
  startsWith: ['string'],
  endsWith: ['string'],
};

/** Resolves the names in a condition and checks its types. A condition with an error gives no test. */
export class ConditionChecker {
  constructor(
    private readonly names: Names,
    private readonly report: Reporter,
  ) {}

  check(condition: Condition): Test | undefined {
    switch (condition.kind) {
      case 'broken':
        return undefined;
      case 'literal':
        return { kind: 'constant', value: condition.value };
      case 'path':
        return this.path(condition);
      case 'comparison':
        return this.comparison(condition);
      case 'in-list':
        return this.listTest(condition);
      case 'not': {
        const operand = this.check(condition.operand);
        return operand && { kind: 'not', operand };
      }
      default: {
        const operands = condition.operands.map((operand) => this.check(operand));
        return operands.every((operand) => operand !== undefined) ? { kind: condition.kind, operands } : undefined;
      }
    }
  }

  private path(path: Path): Test | undefined {
    const [root, member, ...rest] = path.parts;
    if (root.text === 'session') return this.fieldTest(path);
    const whole = wholeOf(path);
    if (root.text === 'feature' && member && rest.length === 0 && !this.names.predicates.find(whole.text)) {
      const outcome = OUTCOMES.resolve(member, this.report);
      return outcome && { kind: 'outcome', name: outcome.name };
    }
    if (!this.names.predicates.find(whole.text) && this.lacksSession(path)) return undefined;
    const predicate = this.names.predicates.resolve(whole, this.report);
    return predicate && { kind: 'predicate', name: predicate.name };
  }

  private fieldTest(path: Path): Test | undefined {
    const field = this.field(path, true);
    if (!field) return undefined;
    const [, , value] = path.parts;
    const left = useOf(field, path);
    if (value) {
      if (!checkEnumValue(value, field, this.report)) return undefined;
      return { kind: 'compare', left, operator: '==', right: value.text };
    }
    if (field.type === 'boolean') return { kind: 'compare', left, operator: '==', right: true };
    const advice = field.values
      ? `name a value, as in session.${field.name}.${field.values[0]}`
      : 'compare it with a value';
    return this.report.error(path, 'wrong-type', `${holds(field)}, not true or false; ${advice}`);
  }

  private comparison(comparison: Comparison): Test | undefined {
    const { operator, right } = comparison;
    const field = this.field(comparison.left);
    if (!field) return undefined;
    if (!OPERAND_TYPES[operator].includes(field.type)) {
      return this.report.error(comparison, 'wrong-type', `${holds(field)}, so ${operator} does not apply to it`);
    }
    const left = useOf(field, comparison.left);
    if (right.kind === 'literal') {
      return checkFieldValue(right, field, this.report)
        ? { kind: 'compare', left, operator, right: right.value }
        : undefined;
    }
    const [word, ...rest] = right.parts;
    if (rest.length === 0 && isText(field) && !this.names.fields.find(word.text)) {
      const fix = this.report.replace(word, `"${word.text}"`);
      return this.report.error(word, 'wrong-type', `text needs double quotes: "${word.text}"`, fix);
    }
    const other = this.field(right);
    if (!other) return undefined;
    if (other.type !== field.type && !(isText(other) && isText(field))) {
      return this.report.error(comparison, 'wrong-type', `${holds(field)}, but ${holds(other)}`);
    }
    return { kind: 'compare', left, operator, right: useOf(other, right) };
  }

  private listTest({ left, list }: ListTest): Test | undefined {
    const field = this.field(left);
    const name = this.names.resolveList(quotedName(list, list.value), this.report);
    if (!field || name === undefined) return undefined;
    if (field.type !== 'string') return this.report.error(left, 'wrong-type', `${holds(field)}, but a list holds text`);
    return { kind: 'in-list', left: useOf(field, left), list: name };
  }

  /** The field of `session.Field`, or of `session.Enum.VALUE` where that is allowed. */
  private field(path: Path, mayNameValue = false): FieldInfo | undefined {
    const [root, name, ...members] = path.parts;
    if (root.text !== 'session' || !name) {
      if (this.lacksSession(path)) return undefined;
      return this.report.error(
        path,
        'wrong-type',
        `expected a field, such as session.CalledNumber, not ${wholeOf(path).text}`,
      );
    }
    const field = this.names.fields.resolve(name, this.report);
    if (!field) return undefined;
    if (field.type === 'object')
      return this.report.error(path, 'wrong-type', `${holds(field)}, which scripts cannot test`);
    if (members.length <= (mayNameValue && field.type === 'enum' ? 1 : 0)) return field;
    const problem = field.type === 'enum' ? 'is a condition already' : `means nothing: ${holds(field)}`;
    return this.report.error(path, 'wrong-type', `${wholeOf(path).text} ${problem}`);
  }

  /** Reports a field that is written without `session.`, or with that word misspelt. */
  private lacksSession({ parts: [root, member] }: Path): boolean {
    if (this.names.fields.find(root.text)) {
      const fix = this.report.replace(root, `session.${root.text}`);
      this.report.error(root, 'unknown-name', `a field is written session.${root.text}`, fix);
      return true;
    }
    const meant = member && nearest(root.text, ['session', 'feature']);
    if (!meant || meant === root.text) return false;
    reportUnknown(this.report, 'name', root, [meant]);
    return true;
  }
}

function wholeOf({ parts, start, end }: Path): Name {
  return { text: parts.map(({ text }) => text).join('.'), start, end };
}

function useOf({ name }: FieldInfo, { parts }: Path): FieldUse {
  const { start, end } = parts[1] as Name;
  return { field: name, start, end };
}

function holds({ name, type }: FieldInfo): string {
  return `the field ${name} holds ${TYPE_NAMES[type]}`;
}

function isText({ type }: FieldInfo): boolean {
  return type === 'string' || type === 'enum';
}
