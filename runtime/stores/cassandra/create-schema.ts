import { UserError } from '../../host/errors.ts';
import type { CassandraConfig } from '../config.ts';
import { FORMAT_VERSION, formatMismatch } from '../store.ts';
import { FORMAT, FORMAT_ROW } from '../tables.ts';
import { createClient, describeFailure } from './client.ts';
import { schemaStatements, statementsOf } from './cql.ts';

const SCHEMA_CHANGE_TIMEOUT_MS = 60_000;

export async function createSchema(config: CassandraConfig, directory: string, replicas: ReadonlyMap<string, number>) {
  const client = createClient({ ...config, timeoutMs: SCHEMA_CHANGE_TIMEOUT_MS }, directory);
  try {
    await client.connect();
    // A keyspace with more replicas than nodes would be created, and then never reach a quorum.
    for (const [centre, count] of replicas) {
      const nodes = client.hosts.values().filter((host) => host.datacenter === centre).length;
      if (nodes < count) throw new Error(`${count} replicas were asked for in ${centre}, which has ${nodes} nodes`);
    }
    for (const statement of schemaStatements(config.keyspaces, replicas)) await client.execute(statement);
    const { version } = (await client.execute(statementsOf(FORMAT, config.keyspaces).get, [FORMAT_ROW])).first();
    if (version !== FORMAT_VERSION) throw new Error(formatMismatch('Cassandra', version));
  } catch (error) {
    throw new UserError(`cannot create the schema: ${describeFailure(error)}`);
  } finally {
    await client.shutdown();
  }
}
