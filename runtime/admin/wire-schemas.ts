import type { JsonSchema } from '../../dsl/catalogue.ts';
import { CANARY_POLICY, CANARY_STATUS, NODE_STATUSES } from './cluster-schemas.ts';

const text = (description: string) => ({ type: 'string', description });
const listOf = (items: JsonSchema, description: string) => ({ type: 'array', items, description });
const object = (properties: Record<string, JsonSchema>) => ({ type: 'object', properties });
const TEXT = { type: 'string' };
const INTEGER = { type: 'integer' };

const revision = text('Names the scripts, settings and lists that are live.');
const base = text('Names the files on disk, tests too.');
const message = { ...text('Why, for the history and the audit log.'), maxLength: 1000 };
const changed = listOf(TEXT, 'The paths that were added, changed or removed.');
const time = text('ISO 8601.');
const author = text('The name of the token.');

const DIAGNOSTIC = object({
  file: TEXT,
  line: INTEGER,
  column: INTEGER,
  endLine: INTEGER,
  endColumn: INTEGER,
  severity: { enum: ['error', 'warning'] },
  code: TEXT,
  message: TEXT,
});

const FILES = {
  files: { type: 'object', additionalProperties: TEXT, description: 'The text of each file, by path.' },
  omitted: listOf(
    object({ path: TEXT, size: INTEGER }),
    'Files that are too large to edit, or that lie outside the project.',
  ),
};

export const DEPLOY_REQUEST = {
  ...object({
    base: text('The base that the changes were made on, from `/api/project` or `/api/status`.'),
    changes: {
      type: 'object',
      additionalProperties: { type: ['string', 'null'] },
      maxProperties: 10_000,
      description: 'New text by path; null removes the file.',
    },
    canary: CANARY_POLICY,
    message,
  }),
  required: ['base', 'changes'],
  additionalProperties: false,
};

export const ROLLBACK_REQUEST = {
  ...object({
    to: { ...text('A revision, or the start of its id. The one before the live one if left out.'), minLength: 1 },
    base: text('Needed to overwrite files on disk that are not live.'),
    message,
  }),
  additionalProperties: false,
};

export const VERSION_RESPONSE = object({ revision, base });
export const DEPLOY_RESPONSE = object({
  revision,
  base,
  changed,
  withdrawn: text('The canary that a rollback ended.'),
  diagnostics: listOf(DIAGNOSTIC, 'Warnings.'),
});
export const FILES_RESPONSE = object(FILES);

export const PROJECT_RESPONSE = object({
  name: text("The folder's name."),
  platform: TEXT,
  revision,
  base,
  ...FILES,
  hashes: { type: 'object', additionalProperties: TEXT, description: "The SHA-256 of each file's text." },
  catalogue: { type: 'object', description: 'The features, fields, predicates and settings of the plugins.' },
  isUntouched: { type: 'boolean', description: 'Nobody has changed the files since the gateway first started.' },
  access: { enum: ['read', 'deploy'], description: 'What the caller may do.' },
});

export const STATUS_RESPONSE = object({
  node: TEXT,
  version: text('Of Signalbox.'),
  revision,
  base,
  startedAt: time,
  loadedAt: time,
  lab: { type: 'boolean' },
  activeSessions: INTEGER,
  unready: listOf(TEXT, 'Why the gateway should not be sent traffic.'),
  retiring: listOf(object({ revision: TEXT, activeSessions: INTEGER }), 'Earlier revisions that still have sessions.'),
  refused: listOf(DIAGNOSTIC, 'Why the files on disk are not live.'),
  canary: CANARY_STATUS,
  nodes: NODE_STATUSES,
});

export const REVISIONS_RESPONSE = object({
  revisions: listOf(
    object({
      id: TEXT,
      time,
      source: { enum: ['start', 'disk', 'deploy', 'rollback'] },
      author,
      message,
      changed,
      live: { type: 'boolean' },
    }),
    'Newest first.',
  ),
});

export const AUDIT_RESPONSE = object({
  entries: listOf(
    object({
      time,
      action: { enum: ['start', 'reload', 'deploy', 'rollback', 'canary', 'promote', 'withdraw'] },
      outcome: { enum: ['accepted', 'refused', 'stale'] },
      revision: TEXT,
      changed,
      author,
      address: text("The caller's IP address."),
      message,
    }),
    'Newest first.',
  ),
});
