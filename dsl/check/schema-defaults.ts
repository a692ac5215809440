import type { JsonSchema } from '../catalogue.ts';

const known = new WeakMap<JsonSchema, readonly string[]>();

/** Every word in the defaults of some schemas. A setting that is left at its default may still name a field or a plan. */
export function wordsInDefaults(schemas: readonly JsonSchema[]): string[] {
  return schemas.flatMap((schema) => {
    const words = known.get(schema) ?? wordsIn(schema);
    known.set(schema, words);
    return words;
  });
}

function wordsIn(schema: unknown): string[] {
  if (typeof schema !== 'object' || schema === null) return [];
  return Object.entries(schema).flatMap(([keyword, value]) =>
    keyword === 'default' ? (JSON.stringify(value)?.match(/[\w-]+/g) ?? []) : wordsIn(value),
  );
}
