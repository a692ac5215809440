import { defineTable, type Table } from './store.ts';

// The first four have the names and columns of Sentinel's tables, so that an operator's queries keep working.

const REGISTRATION_COLUMNS = {
  callid: 'text',
  defaultpublicid: 'text',
  privateid: 'text',
  associateduris: 'list<text>',
  contacts: 'set<text>',
  visitednetworkid: 'text',
  creationtime: 'timestamp',
  expires: 'int',
  expirytime: 'timestamp',
  cmsisdn: 'text',
  isuesrvcccapable: 'boolean',
  paccessnetworkinfo: 'list<text>',
  currentatusti: 'text',
  atcfmgmturi: 'text',
  atcfpathuri: 'text',
} as const;

export const REGISTRATION_DATA = defineTable({
  keyspace: 'registrations',
  name: 'registrationdata',
  columns: { ...REGISTRATION_COLUMNS, tempgruu: 'text', gruu: 'text', stnsr: 'text' },
  partitionKey: 'callid',
  guard: 'defaultpublicid',
});

/** A copy of each registration under each of its identities, so that a lookup reads one partition. */
export const ASSOCIATED_URIS = defineTable({
  keyspace: 'registrations',
  name: 'assocuris',
  columns: { impu: 'text', isdefault: 'boolean', regstate: 'text', ...REGISTRATION_COLUMNS },
  partitionKey: 'impu',
  clusteringKey: 'callid',
  guard: 'defaultpublicid',
});

export const ROUTING_INFO = defineTable({
  keyspace: 'routingInfo',
  name: 'ipsmgwroutinginfo',
  columns: {
    mtcorrelationid: 'text',
    appcontext: 'text',
    srismarg: 'blob',
    srismres: 'blob',
    msisdn: 'text',
    imsi: 'text',
    uuid: 'uuid',
  },
  partitionKey: 'mtcorrelationid',
  guard: 'msisdn',
});

/** Despite its name, `imsi` holds the MSISDN. */
export const MESSAGE_REFERENCES = defineTable({
  keyspace: 'routingInfo',
  name: 'ipsmgwgeneratemessagereference',
  columns: { imsi: 'text', messagereference: 'bigint' },
  partitionKey: 'imsi',
  guard: 'messagereference',
});

export const PLUGIN_DATA = defineTable({
  keyspace: 'gateway',
  name: 'plugindata',
  columns: { name: 'text', content: 'text' },
  partitionKey: 'name',
  guard: 'content',
});

/** One row, which only compare-and-set writes: it points to the text that says what the cluster runs. */
export const RELEASES = defineTable({
  keyspace: 'gateway',
  name: 'releases',
  columns: { name: 'text', manifest: 'text' },
  partitionKey: 'name',
  guard: 'manifest',
});

/** Manifests and project files, compressed and in parts. A row is written once, and never changed. */
export const RELEASE_TEXTS = defineTable({
  keyspace: 'gateway',
  name: 'releasetexts',
  columns: { name: 'text', parts: 'int', content: 'blob' },
  partitionKey: 'name',
  guard: 'parts',
});

/** What each running gateway says of itself. Nothing waits for a row here, and nothing is decided by their number. */
export const NODES = defineTable({
  keyspace: 'gateway',
  name: 'nodes',
  columns: { name: 'text', instance: 'text', report: 'text' },
  partitionKey: 'name',
  clusteringKey: 'instance',
  guard: 'report',
});

export const FORMAT = defineTable({
  keyspace: 'gateway',
  name: 'format',
  columns: { name: 'text', version: 'int' },
  partitionKey: 'name',
  guard: 'version',
});

/** The key of the row in `FORMAT` that holds the store's version. */
export const FORMAT_ROW = 'store';

export const TABLES: readonly Table[] = [
  REGISTRATION_DATA,
  ASSOCIATED_URIS,
  ROUTING_INFO,
  MESSAGE_REFERENCES,
  PLUGIN_DATA,
  FORMAT,
  RELEASES,
  RELEASE_TEXTS,
  NODES,
];
