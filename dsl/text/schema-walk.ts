import type { JsonSchema } from '../catalogue.ts';

export type Path = readonly (string | number)[];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function valueAt(value: unknown, path: Path): unknown {
  return path.reduce<unknown>((parent, step) => ownProperty(parent, step), value);
}

function ownProperty(parent: unknown, step: string | number): unknown {
  const has = typeof parent === 'object' && parent !== null && Object.hasOwn(parent, step);
  return has ? (parent as Record<string, unknown>)[step] : undefined;
}

const tops = new WeakMap<JsonSchema, SchemaCursor>();

/** Every schema that may describe one place in a value, with references and combinations unfolded. */
export class SchemaCursor {
  readonly schemas: JsonSchema[] = [];
  private readonly children = new Map<string, SchemaCursor>();
  private knownTypes: ReadonlySet<string> | undefined;

  /** The cursor at the top of a schema, which remembers the places that have been visited from it. */
  static of(root: JsonSchema): SchemaCursor {
    const cursor = tops.get(root) ?? new SchemaCursor(root);
    tops.set(root, cursor);
    return cursor;
  }

  constructor(
    private readonly root: JsonSchema,
    schemas: readonly unknown[] = [root],
  ) {
    for (const schema of schemas) this.unfold(schema);
  }

  child(step: string | number): SchemaCursor {
    const known = typeof step === 'string' && this.children.get(step);
    if (known) return known;
    const child = new SchemaCursor(
      this.root,
      this.schemas.flatMap((schema) =>
        typeof step === 'number' ? itemSchema(schema, step) : propertySchemas(schema, step),
      ),
    );
    // Only names that the schema has, so that what users write cannot make it grow.
    if (typeof step === 'string' && this.schemas.some(({ properties }) => ownProperty(properties, step)))
      this.children.set(step, child);
    return child;
  }

  /** The JSON types that are named here, with `integer` as `number`. Empty where anything goes. */
  types(): ReadonlySet<string> {
    if (this.knownTypes) return this.knownTypes;
    const types = this.schemas.flatMap((schema) => {
      const values = (schema.enum ?? ('const' in schema ? [schema.const] : [])) as unknown[];
      return [schema.type ?? values.map((value) => (value === null ? 'null' : typeof value))].flat() as string[];
    });
    this.knownTypes = new Set(types.map((type) => (type === 'integer' ? 'number' : type)));
    return this.knownTypes;
  }

  format(): unknown {
    return this.schemas.find((schema) => schema.format)?.format;
  }

  private unfold(schema: unknown): void {
    if (!isRecord(schema) || this.schemas.includes(schema)) return;
    this.schemas.push(schema);
    if (typeof schema.$ref === 'string') this.unfold(valueAt(this.root, schema.$ref.split('/').slice(1)));
    for (const keyword of ['anyOf', 'oneOf', 'allOf', 'then', 'else']) {
      if (keyword in schema) for (const branch of [schema[keyword]].flat()) this.unfold(branch);
    }
  }
}

function itemSchema({ items }: JsonSchema, index: number): unknown {
  return Array.isArray(items) ? items[index] : items;
}

function propertySchemas(schema: JsonSchema, name: string): unknown {
  const named = ownProperty(schema.properties, name);
  if (named) return named;
  const patterns = Object.entries(schema.patternProperties ?? {}).filter(([pattern]) =>
    new RegExp(pattern, 'u').test(name),
  );
  return patterns.length > 0 ? patterns.map(([, matched]) => matched) : schema.additionalProperties;
}
