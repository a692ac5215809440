import type { Infer } from '../../api/settings.ts';

export const SUBSCRIBERS_SCHEMA = {
  type: 'object',
  description: "Where subscribers' services and operator barring are read from.",
  properties: {
    source: {
      enum: ['files', 'diameter', 'shCache'],
      default: 'files',
      description: 'A folder of XML files, an HSS over Diameter Sh, or the Sh cache of the `shCache` section.',
    },
    directory: { type: 'string', default: 'subscribers', description: 'For `files`: the folder.' },
    realm: { type: 'string', description: "For `diameter`: the HSS's realm." },
    host: { type: 'string', description: 'For `diameter`: the Destination-Host, if requests must name one.' },
    timeoutMs: {
      type: 'integer',
      minimum: 1,
      maximum: 30000,
      default: 2000,
      description: 'For `diameter`: how long to wait for an answer.',
    },
    notifications: {
      type: 'boolean',
      default: true,
      description: 'For `diameter`: ask the HSS to report each change to a cached document.',
    },
    cacheSeconds: {
      type: 'integer',
      minimum: 0,
      description:
        'How long a document is used without asking again: by default 3600 while the HSS reports its changes, 1 for files, and otherwise 30.',
    },
    staleSeconds: {
      type: 'integer',
      minimum: 0,
      default: 3600,
      description: 'How much longer it is used while the source fails.',
    },
    cacheEntries: {
      type: 'integer',
      minimum: 1,
      maximum: 10000000,
      default: 100000,
      description: 'The most documents that are cached. The least recently used one goes first.',
    },
  },
  additionalProperties: false,
} as const;

export type SubscribersConfig = Infer<typeof SUBSCRIBERS_SCHEMA>;
