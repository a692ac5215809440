import type { FeatureInfo, JsonSchema } from '../catalogue.ts';
import type { Literal, Parameter, RunStatement, Value } from '../syntax/ast.ts';
import type { Reporter } from '../syntax/reporter.ts';
import { parseTemplate } from '../template.ts';
import { nearest } from '../text/nearest.ts';
import { validate } from '../text/schema.ts';
import { listOf, type Names, quotedName, reportUnknown } from './names.ts';
import type { RunStep, Use } from './routine.ts';
import { checkFieldValue, checkType } from './values.ts';

/** The keywords that this file checks itself, with better messages than Ajv's and without compiling a schema. */
const OWN_KEYWORDS = [
  'type',
  'enum',
  'default',
  'description',
  'format',
  'properties',
  'required',
  'additionalProperties',
];

export function propertiesOf({ parameters }: FeatureInfo): Readonly<Record<string, JsonSchema>> {
  return (parameters.properties ?? {}) as Record<string, JsonSchema>;
}

/** Checks the parameters of a `run` against the feature's schema, and what they name against the project. */
export class ParameterChecker {
  constructor(
    private readonly names: Names,
    private readonly report: Reporter,
  ) {}

  check(statement: RunStatement, feature: FeatureInfo): Pick<RunStep, 'parameters' | 'uses'> {
    const errorsBefore = this.report.diagnostics.length;
    const accepted = statement.parameters.filter((parameter) => this.accepts(parameter, statement, feature));
    const parameters: Record<string, Value> = Object.fromEntries(
      accepted.map(({ name, value }) => [name.text, value.value]),
    );
    if (!statement.incomplete) {
      this.checkRequired(statement, feature);
      if (this.report.diagnostics.length === errorsBefore) this.checkConstraints(statement, feature, parameters);
    }
    return { parameters, uses: this.usesOf(accepted, feature) };
  }

  private accepts(parameter: Parameter, statement: RunStatement, feature: FeatureInfo): boolean {
    const { name, value } = parameter;
    const properties = propertiesOf(feature);
    if (statement.parameters.find((other) => other.name.text === name.text) !== parameter) {
      this.report.error(name, 'duplicate-parameter', `the parameter ${name.text} is given twice`);
      return false;
    }
    if (!Object.hasOwn(properties, name.text)) {
      if (feature.parameters.additionalProperties) return true;
      const known = Object.keys(properties);
      reportUnknown(this.report, 'parameter', name, known, `${feature.name} takes ${listOf(known, 'and') || 'none'}`);
      return false;
    }
    const { type, enum: allowed } = properties[name.text] as { type?: string | string[]; enum?: unknown[] };
    if (
      type &&
      !checkType(value, typeof type === 'string' ? [type] : type, `the parameter ${name.text} takes`, this.report)
    )
      return false;
    if (!allowed || allowed.includes(value.value)) return true;
    const choices = allowed.map((choice) => JSON.stringify(choice));
    const meant = nearest(
      String(value.value),
      allowed.filter((choice) => typeof choice === 'string'),
    );
    const message = `the parameter ${name.text} takes ${listOf(choices, 'or')}, not ${this.report.source.slice(value)}`;
    this.report.error(
      value,
      'invalid-value',
      message,
      ...(meant ? [this.report.replace(value, JSON.stringify(meant))] : []),
    );
    return false;
  }

  private checkRequired(statement: RunStatement, feature: FeatureInfo): void {
    const properties = propertiesOf(feature);
    const required = (feature.parameters.required ?? []) as readonly string[];
    const given = statement.parameters.map(({ name }) => name.text);
    const missing = required.filter((name) => !given.includes(name) && properties[name]?.default === undefined);
    // A misspelt name has been reported already.
    if (missing.length === 0 || given.some((name) => !Object.hasOwn(properties, name))) return;
    const text = missing.map((name) => ` ${name} ${placeholderFor(properties[name] ?? {})}`).join('');
    const message = `${feature.name} needs the parameter${missing.length > 1 ? 's' : ''} ${listOf(missing, 'and')}`;
    this.report.error(
      statement.feature,
      'missing-parameter',
      message,
      this.report.insert(statement.end, text, `Add${text}`),
    );
  }

  private checkConstraints(statement: RunStatement, feature: FeatureInfo, parameters: Record<string, Value>): void {
    const properties = propertiesOf(feature);
    const needsAjv = (schema: JsonSchema = {}) =>
      Object.keys(schema).some((keyword) => !OWN_KEYWORDS.includes(keyword));
    if (!needsAjv(feature.parameters) && !Object.keys(parameters).some((name) => needsAjv(properties[name]))) return;
    for (const { path, message } of validate(feature.parameters, { ...parameters })) {
      const parameter = statement.parameters.find(({ name }) => name.text === path[0]);
      const subject = parameter ? 'the parameter ' : '';
      this.report.error(
        parameter?.value ?? statement.feature,
        'invalid-value',
        subject + message.replace('the top level', feature.name),
      );
    }
  }

  private usesOf(parameters: readonly Parameter[], feature: FeatureInfo): Use[] {
    const properties = propertiesOf(feature);
    const uses: Use[] = [];
    for (const [name, { format, default: fallback }] of Object.entries(properties)) {
      if (format === undefined) continue;
      const given = parameters.find((parameter) => parameter.name.text === name)?.value;
      if (format === 'field-value' && given) this.checkValueForField(given, parameters, feature);
      else if (typeof given?.value === 'string') uses.push(...this.usesIn(given as Literal<string>, format));
      else if (typeof fallback === 'string') uses.push(...defaultUses(fallback, format, this.names));
    }
    return uses;
  }

  private usesIn(literal: Literal<string>, format: unknown): Use[] {
    const { names, report } = this;
    const whole = quotedName(literal, literal.value);
    const use = (kind: Use['kind'], name: string | undefined) => (name === undefined ? [] : [{ kind, name }]);
    if (format === 'plan-id') return use('plan', literal.value);
    if (format === 'list-name') return use('list', names.resolveList(whole, report));
    if (format === 'field-name') return use('writes', names.fields.resolve(whole, report)?.name);
    if (format !== 'template') return [];
    let searchFrom = literal.start;
    return fieldsIn(literal.value).flatMap((text) => {
      // Escapes shift the offsets in the value, so the name is looked for in the source.
      const start = report.source.text.indexOf(`{${text}}`, searchFrom) + 1;
      const range = start > 0 && start < literal.end ? { start, end: start + text.length } : whole;
      searchFrom = range.start;
      return use('reads', names.fields.resolve({ ...range, text }, report)?.name);
    });
  }

  private checkValueForField(value: Literal, parameters: readonly Parameter[], feature: FeatureInfo): void {
    const sibling = parameters.find(({ name }) => propertiesOf(feature)[name.text]?.format === 'field-name');
    const field = sibling && this.names.fields.find(String(sibling.value.value));
    if (field) checkFieldValue(value, field, this.report);
  }
}

/** A default is the plugin's text, so nothing in it is the script's mistake. */
function defaultUses(text: string, format: unknown, { fields }: Names): Use[] {
  if (format === 'plan-id') return [{ kind: 'plan', name: text }];
  const named = format === 'template' ? fieldsIn(text) : format === 'field-name' ? [text] : [];
  const kind = format === 'template' ? 'reads' : 'writes';
  return named.flatMap((name) => fields.find(name) ?? []).map(({ name }) => ({ kind, name }));
}

function fieldsIn(template: string): string[] {
  return parseTemplate(template).flatMap((part) => ('field' in part ? [part.field] : []));
}

function placeholderFor({ type, enum: allowed, minimum }: JsonSchema): string {
  if (Array.isArray(allowed)) return JSON.stringify(allowed[0]);
  if (type === 'boolean') return 'true';
  return type === 'integer' || type === 'number' ? String(minimum ?? 0) : '""';
}
