import type { FromSchema, JSONSchema } from 'json-schema-to-ts';
import type { JsonSchema, SettingsInfo } from '../../dsl/catalogue.ts';

export type ObjectSchema = Exclude<JSONSchema, boolean>;

/** The type of the values that a schema accepts, once its defaults are filled in. */
export type Infer<Schema extends ObjectSchema> = FromSchema<Schema>;

export interface SharedSettings<Value = unknown> extends SettingsInfo {
  readonly kind: 'settings';
  /** Never set: it carries the type of the settings. */
  readonly valueType?: Value;
}

/** Declares settings that several features read. A project gives them under `name`, as it does a feature's own. */
export function defineSettings<const Schema extends ObjectSchema>(declaration: {
  readonly name: string;
  readonly summary: string;
  readonly schema: Schema;
}): SharedSettings<Infer<Schema>> {
  return {
    kind: 'settings',
    name: declaration.name,
    summary: declaration.summary,
    schema: declaration.schema as JsonSchema,
  };
}
