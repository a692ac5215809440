import type { JsonSchema } from '../../dsl/catalogue.ts';
import { ADMIN_SCHEMA } from '../admin/config.ts';
import { SUBSYSTEMS } from '../gateway/subsystems.ts';

/** What `signalbox.yaml` holds beside the admin listener and the sections of the subsystems. */
export const CORE_SCHEMA = {
  type: 'object',
  properties: {
    platform: {
      type: 'string',
      pattern: '^[^:]+$',
      default: 'signalbox',
      description: "The first part of every session's selection key.",
    },
    plugins: {
      type: 'array',
      items: { type: 'string', minLength: 1 },
      default: [],
      description: 'TypeScript or JavaScript files, or installed packages, to load after `signalbox/features`.',
    },
    dataDirectory: {
      type: 'string',
      minLength: 1,
      default: '.signalbox',
      description: 'Where the gateway keeps its data, relative to the project folder.',
    },
    node: {
      type: 'object',
      description: 'Who this gateway is.',
      properties: {
        name: {
          type: 'string',
          minLength: 1,
          description: "Its name in records and status; the machine's name if left out.",
        },
        id: {
          type: 'integer',
          minimum: 0,
          maximum: 255,
          default: 0,
          description: 'Different on each node of a cluster: it keeps the identifiers that they hand out apart.',
        },
      },
      default: {},
      additionalProperties: false,
    },
    engine: {
      type: 'object',
      description: 'Bounds on sessions.',
      properties: {
        featureTimeoutMs: {
          type: 'integer',
          minimum: 1,
          maximum: 3_600_000,
          default: 5000,
          description: 'How long a feature may wait, unless it declares a time-out of its own.',
        },
        maxLoopTurns: {
          type: 'integer',
          minimum: 1,
          default: 100,
          description: 'How many turns one run of a loop may take.',
        },
        drainTimeoutMs: {
          type: 'integer',
          minimum: 0,
          maximum: 86_400_000,
          default: 25_000,
          description: 'How long sessions get to finish after SIGTERM, before they are ended.',
        },
      },
      default: {},
      additionalProperties: false,
    },
    log: {
      type: 'object',
      description: 'The log, which goes to standard error.',
      properties: {
        level: {
          type: 'string',
          enum: ['debug', 'info', 'warn', 'error', 'silent'],
          default: 'info',
          description: 'The least severe level that is written.',
        },
        format: {
          type: 'string',
          enum: ['auto', 'text', 'json'],
          default: 'auto',
          description: '`auto` is text on a terminal, and else one JSON object a line.',
        },
      },
      default: {},
      additionalProperties: false,
    },
  },
  additionalProperties: false,
} as const;

export const SECTION_SCHEMAS: Readonly<Record<string, JsonSchema>> = {
  admin: ADMIN_SCHEMA,
  ...Object.fromEntries(SUBSYSTEMS.map(({ section, schema }) => [section, schema])),
};

/** The whole of `signalbox.yaml`. */
export const GATEWAY_SCHEMA: JsonSchema = {
  ...CORE_SCHEMA,
  properties: { ...CORE_SCHEMA.properties, ...SECTION_SCHEMAS },
};
