import type { Infer } from '../api/settings.ts';
import type { ConfigProblem } from '../gateway/subsystem.ts';
import { parseEndpoint } from '../host/endpoint.ts';

const KEYSPACE = { type: 'string', pattern: '^[a-z][a-z0-9_]{0,47}$' } as const;

const CASSANDRA = {
  type: 'object',
  description: 'Keeps the data in Cassandra, where every node sees it, instead of in LMDB.',
  properties: {
    contactPoints: {
      type: 'array',
      items: { type: 'string' },
      minItems: 1,
      description: 'Some nodes of the cluster, as `host` or `host:port`.',
    },
    port: { type: 'integer', minimum: 1, maximum: 65535, default: 9042, description: 'The CQL port of the nodes.' },
    localDataCenter: { type: 'string', default: 'datacenter1', description: 'The data centre whose nodes are used.' },
    consistency: {
      type: 'string',
      enum: ['LOCAL_QUORUM', 'QUORUM'],
      default: 'LOCAL_QUORUM',
      description: 'The consistency of reads and writes. With `QUORUM`, compare-and-set also spans data centres.',
    },
    timeoutMs: {
      type: 'integer',
      minimum: 1,
      default: 2000,
      description: 'How long a node may take to accept a connection or answer a query.',
    },
    username: { type: 'string', description: 'The role to log in as.' },
    password: { type: 'string', description: "The role's password; write `${NAME}` to read the environment." },
    tls: {
      type: 'object',
      description: "Encrypts the connections, and checks each node's certificate.",
      properties: {
        authorities: { type: 'string', description: "A PEM file of trusted authorities, instead of Node's own." },
        certificate: { type: 'string', description: "A PEM file with the gateway's certificate." },
        key: { type: 'string', description: 'A PEM file with the key of that certificate.' },
        serverName: { type: 'string', description: "The name in the nodes' certificates, if not their addresses." },
      },
      additionalProperties: false,
    },
    keyspaces: {
      type: 'object',
      description: 'The names of the keyspaces.',
      properties: {
        registrations: { ...KEYSPACE, default: 'opencloud_thirdparty_reg', description: 'For registrations.' },
        routingInfo: {
          ...KEYSPACE,
          default: 'opencloud_ipsmgw_routing_info',
          description: 'For routing information and message references.',
        },
        gateway: {
          ...KEYSPACE,
          default: 'signalbox',
          description: "For revisions, the nodes' reports and plugins' data.",
        },
      },
      default: {},
      additionalProperties: false,
    },
  },
  required: ['contactPoints'],
  additionalProperties: false,
} as const;

export const STORE_SCHEMA = {
  type: 'object',
  description: "Where registrations, routing information, message references and plugins' data are kept.",
  properties: {
    directory: { type: 'string', description: 'The folder of the LMDB files; `store` in the data folder if unset.' },
    cassandra: CASSANDRA,
  },
  additionalProperties: false,
} as const;

export type StoreConfig = Infer<typeof STORE_SCHEMA>;
export type CassandraConfig = Infer<typeof CASSANDRA>;

export function storeProblems({ directory, cassandra }: StoreConfig): ConfigProblem[] {
  if (!cassandra) return [];
  const problems: ConfigProblem[] = [];
  const report = (message: string, ...path: (string | number)[]) => problems.push({ path, message });
  if (directory !== undefined) report('`directory` is for LMDB, and `cassandra` replaces LMDB: keep one', 'directory');
  cassandra.contactPoints.forEach((point, index) => {
    if (!point.includes(',') && (parseEndpoint(point) ?? parseEndpoint(`${point}:${cassandra.port}`))) return;
    report(`"${point}" is not a host, host:port or [IPv6 address]:port`, 'cassandra', 'contactPoints', index);
  });
  if ((cassandra.username === undefined) !== (cassandra.password === undefined)) {
    report('give both `username` and `password`, or neither', 'cassandra');
  }
  if ((cassandra.tls?.certificate === undefined) !== (cassandra.tls?.key === undefined)) {
    report('give both `certificate` and `key`, or neither', 'cassandra', 'tls');
  }
  return problems;
}
