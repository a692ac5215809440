import type { JsonSchema } from '../../../dsl/catalogue.ts';
import { isRecord } from '../../../dsl/text/schema-walk.ts';

export function code(text: string): string {
  return `\`${text}\``;
}

/** Empty when there are no rows. */
export function table(headers: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]) =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replace(/\s+/g, ' ')).join(' | ')} |`;
  return rows.length === 0 ? '' : [line(headers), `|${'---|'.repeat(headers.length)}`, ...rows.map(line)].join('\n');
}

export function paragraphs(...parts: readonly string[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** A row for every property of an object schema, however deep. */
export function schemaTable(heading: string, schema: JsonSchema): string {
  return table([heading, 'type', 'default', 'meaning'], propertyRows(schema, ''));
}

function propertyRows(schema: JsonSchema, path: string): string[][] {
  const required = (schema.required ?? []) as string[];
  const below = (name: string) => (path ? `${path}.${name}` : name);
  const own = Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>).flatMap(([name, property]) => {
    const fallback = JSON.stringify(property.default);
    const shown = fallback && fallback !== '{}' ? code(fallback) : required.includes(name) ? 'required' : '';
    return [
      [code(below(name)), typeOf(property), shown, String(property.description ?? '')],
      ...propertyRows(property, below(name)),
    ];
  });
  return [
    ...own,
    ...(isRecord(schema.items) ? propertyRows(schema.items, `${path}[]`) : []),
    ...(isRecord(schema.additionalProperties) ? propertyRows(schema.additionalProperties, below('NAME')) : []),
    ...branchesOf(schema).flatMap((branch) => propertyRows(branch, path)),
  ];
}

function branchesOf(schema: JsonSchema): JsonSchema[] {
  return (schema.anyOf ?? schema.oneOf ?? []) as JsonSchema[];
}

function typeOf(schema: JsonSchema): string {
  const values = (schema.enum ?? ('const' in schema ? [schema.const] : undefined)) as unknown[] | undefined;
  if (values) return values.map((value) => code(String(value))).join(', ');
  if (schema.type === 'array') return isRecord(schema.items) ? `list of ${typeOf(schema.items)}` : 'list';
  if (!schema.type) return [...new Set(branchesOf(schema).map(typeOf))].join(' or ') || 'any';
  return String(schema.format ?? [schema.type].flat().join(' or '));
}
