/** Every word in the defaults of a schema. A setting that is left at its default may still name a field or a plan. */
export function wordsInDefaults(schema: unknown): string[] {
  if (typeof schema !== 'object' || schema === null) return [];
  return Object.entries(schema).flatMap(([keyword, value]) =>
    keyword === 'default' ? (JSON.stringify(value)?.match(/[\w-]+/g) ?? []) : wordsInDefaults(value),
  );
}
