const TEXT = { type: 'string' };
const INTEGER = { type: 'integer' };
const COUNTS = { type: 'object', properties: { started: INTEGER, failed: INTEGER } };

const POLICY = {
  percent: { type: 'number', minimum: 0, maximum: 100, default: 0, description: 'The share of subscribers.' },
  numbers: {
    type: 'array',
    items: { type: 'string', pattern: '^\\+?\\d{1,20}$' },
    maxItems: 1000,
    default: [],
    description: 'Sessions from or to these numbers get the canary, whatever the share.',
  },
  thresholdPercent: {
    type: 'number',
    minimum: 0,
    maximum: 100,
    default: 2,
    description: "By how many points its share of failed sessions may exceed the live revision's. 100 never withdraws.",
  },
  minFailures: { type: 'integer', minimum: 1, default: 5, description: 'It is never withdrawn for fewer failures.' },
};

export const CANARY_POLICY = {
  type: 'object',
  description: 'Runs the changes for some subscribers only, and writes nothing until they are promoted.',
  properties: POLICY,
  additionalProperties: false,
};

export const CANARY_STATUS = {
  type: 'object',
  description: 'The canary that is running, or else the last one since the gateway started.',
  properties: {
    ...POLICY,
    revision: TEXT,
    startedAt: TEXT,
    author: TEXT,
    message: TEXT,
    state: { enum: ['running', 'promoted', 'withdrawn', 'superseded'] },
    reason: TEXT,
    sessions: {
      type: 'object',
      description: 'On each revision since the canary started, summed over the cluster.',
      properties: { live: COUNTS, canary: COUNTS },
    },
  },
};

export const NODE_STATUSES = {
  type: 'array',
  description: 'Who runs what, if the gateway shares its store with others.',
  items: {
    type: 'object',
    properties: {
      name: TEXT,
      id: INTEGER,
      version: TEXT,
      revision: TEXT,
      canary: TEXT,
      activeSessions: INTEGER,
      startedAt: TEXT,
      seenAt: TEXT,
      state: { enum: ['ready', 'unready', 'behind', 'silent'] },
      problems: { type: 'array', items: TEXT },
    },
  },
};

export const PROMOTE_REQUEST = {
  type: 'object',
  properties: {
    revision: { ...TEXT, minLength: 1, description: 'The canary that is meant, or the start of its id.' },
    message: { ...TEXT, maxLength: 1000, description: "Why; the canary's own message if left out." },
  },
  additionalProperties: false,
};
