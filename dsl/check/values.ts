import type { FieldInfo } from '../catalogue.ts';
import type { Fix } from '../diagnostic.ts';
import type { Literal, Name } from '../syntax/ast.ts';
import type { Reporter } from '../syntax/reporter.ts';
import { listOf, quotedName, reportUnknown } from './names.ts';

export const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: 'text',
  enum: 'an enum value',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  object: 'data for features',
};

/** Reports a literal that has none of the JSON Schema `types`. `subject` is such as "the field X holds". */
export function checkType(literal: Literal, types: readonly string[], subject: string, report: Reporter): boolean {
  const { value } = literal;
  if (!types.includes(typeof value) && !(types.includes('integer') && Number.isInteger(value))) {
    const expected = types.map((type) => TYPE_NAMES[type] ?? type).join(' or ');
    const message = `${subject} ${expected}, not ${report.source.slice(literal)}`;
    report.error(literal, 'wrong-type', message, ...requoting(literal, types, report));
    return false;
  }
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    report.error(literal, 'invalid-value', 'this number has too many digits to be exact');
    return false;
  }
  return true;
}

/** Reports a literal that `field` cannot hold. */
export function checkFieldValue(literal: Literal, field: FieldInfo, report: Reporter): boolean {
  const type = field.type === 'enum' ? 'string' : field.type;
  if (!checkType(literal, [type], `the field ${field.name} holds`, report)) return false;
  return field.type !== 'enum' || checkEnumValue(quotedName(literal, String(literal.value)), field, report);
}

export function checkEnumValue(value: Name, { name, values = [] }: FieldInfo, report: Reporter): boolean {
  if (values.includes(value.text)) return true;
  reportUnknown(report, 'enum value', value, values, `${name} can be ${listOf(values, 'or')}`);
  return false;
}

function requoting(literal: Literal, types: readonly string[], report: Reporter): Fix[] {
  const { value } = literal;
  // From the source, so that a number keeps its leading zeros.
  if (types.includes('string')) return [report.replace(literal, `"${report.source.slice(literal)}"`)];
  const unquoted = types.includes('boolean') ? /^(?:true|false)$/ : /^-?\d+$/;
  return typeof value === 'string' && unquoted.test(value) ? [report.replace(literal, value)] : [];
}
