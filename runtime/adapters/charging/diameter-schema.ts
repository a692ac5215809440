export const DIAMETER_NAME = { type: 'string', pattern: '^[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?$' } as const;

export const DIAMETER_SCHEMA = {
  type: 'object',
  description: 'The Diameter node that online charging, offline charging and Sh share.',
  properties: {
    originRealm: { ...DIAMETER_NAME, default: 'localdomain', description: "The gateway's realm." },
    originHost: {
      ...DIAMETER_NAME,
      description:
        "The gateway's Diameter identity, different on each node. By default the node's name in `originRealm`.",
    },
    peers: {
      type: 'array',
      default: [],
      description: 'The servers and relays that the gateway talks to.',
      items: {
        type: 'object',
        properties: {
          address: {
            type: 'string',
            description:
              'Where to connect: `tcp://host:3868` or `tls://host:5658`. Without it, the peer connects to `listen`.',
          },
          host: {
            ...DIAMETER_NAME,
            description: 'The Origin-Host that the peer must give, and that its certificate must hold.',
          },
          realms: {
            type: 'array',
            items: { type: 'string' },
            description:
              'The realms that it serves, or `*`. By default its own realm, or every realm if it is a relay.',
          },
          priority: {
            type: 'integer',
            minimum: 1,
            default: 1,
            description: 'Only the connected peers with the lowest number are used.',
          },
          weight: {
            type: 'integer',
            minimum: 1,
            maximum: 65535,
            default: 1,
            description: 'Its share among peers of the same priority.',
          },
        },
        additionalProperties: false,
      },
    },
    listen: {
      type: 'array',
      items: { type: 'string' },
      default: [],
      description:
        'Where peers may connect, such as `tcp://127.0.0.1:3868`. Off loopback, only those in `peers` are let in.',
    },
    tls: {
      type: 'object',
      description: 'PEM files for `tls://` addresses.',
      properties: {
        certificate: { type: 'string', description: "The gateway's certificate." },
        key: { type: 'string', description: 'Its private key.' },
        authorities: { type: 'string', description: "Who signs the peers' certificates. A listener then demands one." },
      },
      additionalProperties: false,
    },
    watchdogMs: {
      type: 'integer',
      minimum: 100,
      default: 30000,
      description: 'A link that is quiet for this long is probed, and after twice as long is closed.',
    },
    reconnectMs: { type: 'integer', minimum: 10, default: 5000, description: 'The pause between attempts to connect.' },
    dictionaries: {
      type: 'array',
      items: { type: 'string' },
      default: [],
      description: 'YAML files that define further AVPs.',
    },
    applications: {
      type: 'array',
      items: { type: 'integer', minimum: 1, maximum: 4294967294 },
      default: [3, 4, 16777217],
      description: 'The ids of the applications to advertise: by default Rf, Ro and Sh.',
    },
  },
  additionalProperties: false,
} as const;
