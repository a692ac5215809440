import { join } from 'node:path';
import { Releases } from '../../../runtime/cluster/releases.ts';
import { Snapshot } from '../../../runtime/project/snapshot.ts';
import { schemaStatements } from '../../../runtime/stores/cassandra/cql.ts';
import { STORE_SCHEMA } from '../../../runtime/stores/config.ts';
import { LmdbStore } from '../../../runtime/stores/lmdb/lmdb-store.ts';
import { Contention } from '../../../runtime/stores/services/contention.ts';
import { StoredMessageReferences } from '../../../runtime/stores/services/message-references.ts';
import { StoredPluginData } from '../../../runtime/stores/services/plugin-data.ts';
import { StoredRegistrations } from '../../../runtime/stores/services/registrations.ts';
import { StoredRoutingInfo } from '../../../runtime/stores/services/routing-info.ts';
import { CHANGES, FIRST_FILES } from './samples.ts';

export async function openServices(dataDirectory, host) {
  const store = await LmdbStore.open(join(dataDirectory, 'store'), host.clock);
  const contention = new Contention(host);
  return {
    store,
    registrations: new StoredRegistrations(store, host.clock),
    routes: new StoredRoutingInfo(store),
    references: new StoredMessageReferences(store, contention),
    releases: new Releases(store, host.random),
    data: new StoredPluginData(store, contention),
  };
}

export const emptySnapshot = () => Snapshot.read('.', { files: new Map() });

export async function revisions() {
  const first = await (await emptySnapshot()).with(FIRST_FILES);
  return [first, await first.with(CHANGES)];
}

/** With the default keyspaces, whose names are part of the format. */
export function todaysCql() {
  const { properties } = STORE_SCHEMA.properties.cassandra.properties.keyspaces;
  const keyspaces = Object.fromEntries(Object.entries(properties).map(([name, schema]) => [name, schema.default]));
  return schemaStatements(keyspaces, new Map([['datacenter1', 1]]));
}
