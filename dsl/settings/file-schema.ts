import type { Catalogue, JsonSchema } from '../catalogue.ts';
import { MATCH_MODES } from '../lists/address-list.ts';

const FIELD = {
  type: 'object',
  properties: {
    type: {
      type: 'string',
      enum: ['boolean', 'string', 'number', 'enum'],
      description: "The type of the field's value.",
    },
    values: {
      type: 'array',
      items: { type: 'string', pattern: '^[A-Za-z_]\\w*$' },
      minItems: 1,
      uniqueItems: true,
      description: 'The values of an enum.',
    },
    summary: { type: 'string', description: 'What the field means; the editor shows it.' },
  },
  required: ['type'],
  additionalProperties: false,
};

const LIST_BINDING = {
  type: 'object',
  properties: {
    file: { type: 'string', description: 'The file that the name stands for, such as `lists/rocket-premium.csv`.' },
    match: {
      type: 'string',
      enum: MATCH_MODES,
      description: 'How addresses match: by longest `prefix` (the default), `exact`, or by longest `suffix`.',
    },
  },
  additionalProperties: false,
};

function fileSchema(settingsOfOneKey: JsonSchema): JsonSchema {
  return {
    type: 'object',
    properties: {
      fields: {
        type: 'object',
        description: "The project's own session fields, by name.",
        propertyNames: { pattern: '^[A-Za-z_]\\w*$' },
        additionalProperties: FIELD,
      },
      settings: {
        type: 'object',
        description: 'Settings by selection key, then by feature.',
        additionalProperties: settingsOfOneKey,
      },
      lists: {
        type: 'object',
        description: 'Address lists by selection key, then by name.',
        additionalProperties: { type: 'object', additionalProperties: LIST_BINDING },
      },
    },
    additionalProperties: false,
  };
}

/** A file in `config/`, short of each feature's settings: those are checked once the keys are merged. */
export const OUTLINE_SCHEMA = fileSchema({ type: 'object', additionalProperties: { type: 'object' } });

/** A file in `config/` in full, for completion and hover. */
export function configFileSchema({ settings }: Catalogue): JsonSchema {
  return fileSchema({
    type: 'object',
    properties: Object.fromEntries(
      settings.map(({ name, summary, schema }) => [name, { description: summary, ...schema }]),
    ),
    additionalProperties: false,
  });
}
