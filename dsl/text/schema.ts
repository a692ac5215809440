import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import type { JsonSchema } from '../catalogue.ts';
import { nearest } from './nearest.ts';
import { isRecord, type Path, valueAt } from './schema-walk.ts';

export interface SchemaProblem {
  readonly path: Path;
  /** A whole clause that names the property. */
  readonly message: string;
  /** The fault is in the property's name rather than in its value. */
  readonly atKey: boolean;
  /** The required property that the object at `path` lacks. */
  readonly missing?: string;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping of names to values',
  null: 'empty',
};

const MAX_SHOWN_PATTERN = 24;

const validators = new WeakMap<JsonSchema, ValidateFunction>();
let ajv: Ajv | undefined;

/** Checks a value, and fills in its defaults in place. A schema is compiled when it is first used, and once. */
export function validate(schema: JsonSchema, value: unknown): SchemaProblem[] {
  const validator = validatorFor(schema);
  if (validator(value)) return [];
  const problems = withoutRejectedBranches(validator.errors ?? []).map((error) => describe(error, value));
  // A misspelt name is also a missing one, and a value of the wrong type also fails the keywords that follow.
  const misspelt = new Set(problems.map(({ path, meant }) => meant && [...path.slice(0, -1), meant].join('/')));
  const seen = new Set<string>();
  return problems
    .filter(({ path, missing }) => {
      const place = [...path, ...(missing ? [missing] : [])].join('/');
      return !(missing && misspelt.has(place)) && !seen.has(place) && seen.add(place);
    })
    .map(({ meant: _meant, ...problem }) => problem);
}

/** For a section that was left out: it spares compiling the schema. False if a required property has no default. */
export function fillDefaults(schema: JsonSchema, value: Record<string, unknown>): boolean {
  if (['$ref', 'allOf', 'anyOf', 'oneOf', 'if'].some((keyword) => keyword in schema))
    return validate(schema, value).length === 0;
  for (const [name, property] of Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>)) {
    if (value[name] === undefined && property.default !== undefined)
      value[name] = JSON.parse(JSON.stringify(property.default));
    const child = value[name];
    if (isRecord(child) && !fillDefaults(property, child)) return false;
    if (Array.isArray(child) && child.some(isRecord) && validate(property, child).length > 0) return false;
  }
  return ((schema.required ?? []) as string[]).every((name) => name in value);
}

function validatorFor(schema: JsonSchema): ValidateFunction {
  // Meta-schemas and code optimisation would take most of the time that `check` has.
  ajv ??= new Ajv({
    allErrors: true,
    verbose: true,
    useDefaults: true,
    ownProperties: true,
    strict: false,
    strictNumbers: true,
    meta: false,
    validateSchema: false,
    validateFormats: false,
    addUsedSchema: false,
    code: { optimize: false },
  });
  let validator = validators.get(schema);
  if (!validator) {
    validator = ajv.compile(schema);
    validators.set(schema, validator);
  }
  return validator;
}

/** Of the branches of an `anyOf` or `oneOf`, keeps the errors of the one that the author most likely meant. */
function withoutRejectedBranches(errors: readonly ErrorObject[]): ErrorObject[] {
  let kept = errors.filter(({ keyword }) => keyword !== 'if' && keyword !== 'propertyNames');
  for (const choice of errors.filter(({ keyword }) => keyword === 'anyOf' || keyword === 'oneOf')) {
    const branches = (choice.schema as unknown[]).map((_, index) =>
      kept.filter(
        ({ schemaPath, instancePath }) =>
          schemaPath.startsWith(`${choice.schemaPath}/${index}/`) &&
          `${instancePath}/`.startsWith(`${choice.instancePath}/`),
      ),
    );
    const [best] = branches
      .filter(
        (branch) => !branch.some((error) => error.keyword === 'type' && error.instancePath === choice.instancePath),
      )
      .sort((a, b) => a.length - b.length);
    const dropped = new Set(branches.filter((branch) => branch !== best).flat());
    if (best?.length) dropped.add(choice);
    kept = kept.filter((error) => !dropped.has(error));
  }
  return kept;
}

function describe(error: ErrorObject, root: unknown): SchemaProblem & { meant?: string } {
  const path: (string | number)[] = [];
  for (const step of error.instancePath.split('/').slice(1)) {
    path.push(Array.isArray(valueAt(root, path)) ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~'));
  }
  const { keyword, params, propertyName } = error;
  if (keyword === 'additionalProperties') {
    const known = Object.keys(error.parentSchema?.properties ?? {});
    const meant = nearest(params.additionalProperty, known);
    const hint = meant
      ? `did you mean "${meant}"?`
      : `expected ${known.length > 0 ? `one of ${known.join(', ')}` : 'none'}`;
    const message = `unknown property "${params.additionalProperty}"; ${hint}`;
    return { path: [...path, params.additionalProperty], message, atKey: true, meant };
  }
  if (keyword === 'required') {
    const missing = params.missingProperty;
    return { path, message: `${subjectOf(path)} needs the property "${missing}"`, atKey: true, missing };
  }
  if (propertyName !== undefined) {
    return { path: [...path, propertyName], message: `the name "${propertyName}" ${expectation(error)}`, atKey: true };
  }
  return { path, message: `${subjectOf(path)} ${expectation(error)}`, atKey: false };
}

function subjectOf(path: Path): string {
  const last = path.at(-1);
  if (last === undefined) return 'the top level';
  if (typeof last === 'string') return `"${last}"`;
  return path.length > 1 ? `item ${last + 1} of ${subjectOf(path.slice(0, -1))}` : `item ${last + 1}`;
}

/** Never quotes text that fails a pattern or a length: it may be a password. */
function expectation({ keyword, params, data, schema, parentSchema, message }: ErrorObject): string {
  const mustBe = (types: unknown[]) =>
    `must be ${[...new Set(types.flat())].map((type) => TYPE_NAMES[String(type)]).join(' or ')}, not ${typeNameOf(data)}`;
  if (keyword === 'type') return mustBe([params.type]);
  if (keyword === 'const') return `must be ${JSON.stringify(params.allowedValue)}`;
  if (keyword === 'enum') return `must be one of ${params.allowedValues.join(', ')}, not ${JSON.stringify(data)}`;
  if (keyword === 'pattern') return patternExpectation(params.pattern, parentSchema ?? {});
  if (keyword === 'anyOf' || (keyword === 'oneOf' && !params.passingSchemas)) {
    const types = (schema as JsonSchema[]).map((branch) => branch.type);
    return types.every(Boolean) ? mustBe(types) : 'has none of the forms that are allowed here';
  }
  return (message ?? 'is not valid').replace('NOT', 'not').replace('>=', 'at least').replace('<=', 'at most');
}

/** A description or an example says more than a regular expression, unless that is short. */
function patternExpectation(pattern: string, { description, examples }: JsonSchema): string {
  const isReadable = pattern.length <= MAX_SHOWN_PATTERN;
  const rule = isReadable || !(description || examples) ? `must match pattern "${pattern}"` : 'has the wrong form';
  if (Array.isArray(examples)) return `${rule}; an example is ${JSON.stringify(examples[0])}`;
  return description ? `${rule}. ${String(description).replace(/\.$/, '')}` : rule;
}

function typeNameOf(value: unknown): string {
  if (typeof value === 'string') return 'text';
  if (Array.isArray(value)) return 'a list';
  return isRecord(value) ? 'a mapping' : String(value ?? 'empty');
}
