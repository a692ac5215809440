import type { JsonSchema } from '../catalogue.ts';
import { type Path, SchemaCursor } from '../text/schema-walk.ts';
import type { Offer } from './complete-script.ts';
import { describeType, documentProperty, propertiesOf } from './documentation.ts';
import { escapeSnippet, textsFor, wordsFor } from './suggestions.ts';
import type { Completion } from './types.ts';
import type { Vocabulary } from './vocabulary.ts';
import { yamlPlaces } from './yaml-places.ts';

const MARK = 'cursorIsHere';

export function schemaAt(root: JsonSchema, path: Path): SchemaCursor {
  return path.reduce((cursor, step) => cursor.child(step), new SchemaCursor(root));
}

/** Puts a mark in place of the word being typed, and lets the YAML parser say where that is. */
export function completeYaml(text: string, offset: number, schema: JsonSchema, known: Vocabulary): Offer {
  const line = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset);
  const start = offset - (/[\w-]*$/.exec(line)?.[0].length ?? 0);
  const end = offset + (/^[\w-]*/.exec(text.slice(offset, offset + 200))?.[0].length ?? 0);
  const hasColon = text[end] === ':';
  const needsColon = /^\s*[\w-]*$/.test(line) && !hasColon;
  const marked = `${text.slice(0, start)}${MARK}${needsColon ? ': ' : ''}${text.slice(end)}`;
  const place = yamlPlaces(marked).find((candidate) => candidate.text === MARK);
  if (!place) return { items: [] };

  const { isKey, path, siblings } = place;
  const { schemas } = schemaAt(schema, isKey ? path.slice(0, -1) : path);
  const mayBeKey = isKey || typeof path.at(-1) === 'number';
  const keys = mayBeKey
    ? [...schemas.flatMap(propertyNames), ...(path.length === 2 ? selectionKeys(path, known) : [])]
    : [];
  const values = isKey ? [] : schemas.flatMap((option) => [...textsFor(option, known), ...wordsFor(option)]);
  const items = [...keys.filter(({ label }) => !siblings.includes(label)), ...values];
  const unique = new Map(
    items.map((item) => [item.label, hasColon ? { ...item, snippet: undefined, continues: false } : item]),
  );
  return { items: [...unique.values()], expected: values.length > 0, range: { start, end } };
}

function propertyNames(schema: JsonSchema): Completion[] {
  return propertiesOf(schema).map((property) => {
    const isMapping = property.schema.type === 'object';
    return {
      label: property.name,
      kind: 'parameter',
      detail: isMapping ? undefined : describeType(property),
      documentation: documentProperty(property),
      snippet: `${escapeSnippet(property.name)}:${isMapping ? '\n\t' : ' '}`,
      continues: isMapping || property.schema.type === 'boolean' || property.schema.enum !== undefined,
    };
  });
}

function selectionKeys([section]: Path, known: Vocabulary): Completion[] {
  if (section !== 'settings' && section !== 'lists') return [];
  return known
    .keys()
    .map((key) => ({ label: key, kind: 'value', snippet: `"${escapeSnippet(key)}":\n\t`, continues: true }));
}
