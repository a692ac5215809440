import type { FieldInfo, JsonSchema } from '../catalogue.ts';
import { documentField } from './documentation.ts';
import type { Completion } from './types.ts';
import type { Vocabulary } from './vocabulary.ts';

export function escapeSnippet(text: string): string {
  return text.replace(/[$}\\]/g, '\\$&');
}

export function keyword(label: string, snippet?: string, continues = false): Completion {
  return { label, kind: 'keyword', snippet, continues };
}

export function value(label: unknown): Completion {
  return { label: String(label), kind: 'value' };
}

export function fields(known: Vocabulary, isWanted: (field: FieldInfo) => boolean = () => true): Completion[] {
  return known.fields
    .filter((field) => field.type !== 'object' && isWanted(field))
    .map((field) => ({
      label: field.name,
      kind: 'field',
      detail: field.type,
      documentation: documentField(field, known.catalogue),
    }));
}

export function lists(known: Vocabulary): Completion[] {
  return known.lists.map(({ name, file }) => ({ label: name, kind: 'list', detail: file }));
}

/** The texts that a schema allows, by its `enum` or its `format`. `field` is the one that a `field-value` is for. */
export function textsFor(schema: JsonSchema, known: Vocabulary, field?: FieldInfo): Completion[] {
  switch (schema.format) {
    case 'field-name':
      return fields(known, ({ filledByEngine }) => !filledByEngine);
    case 'field-value':
      return (field?.values ?? []).map(value);
    case 'list-name':
      return lists(known);
    case 'plan-id':
      return known.planIds().map(value);
    default:
      return choicesOf(schema).flatMap((choice) => (typeof choice === 'string' ? [value(choice)] : []));
  }
}

/** The numbers and truth values that a schema names. */
export function wordsFor(schema: JsonSchema, field?: FieldInfo): Completion[] {
  const type = schema.format === 'field-value' ? field?.type : schema.type;
  const choices = type === 'boolean' ? [true, false] : choicesOf(schema);
  return choices.filter((choice) => typeof choice !== 'string').map(value);
}

function choicesOf(schema: JsonSchema): readonly unknown[] {
  return (schema.enum ?? schema.examples ?? []) as unknown[];
}
