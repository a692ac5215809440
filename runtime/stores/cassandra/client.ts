import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type ConnectionOptions, checkServerIdentity } from 'node:tls';
import cassandra from 'cassandra-driver';
import { messageOf, UserError } from '../../host/errors.ts';
import type { CassandraConfig } from '../config.ts';

const { consistencies } = cassandra.types;
const RECONNECT_FIRST_MS = 250;
const RECONNECT_LONGEST_MS = 5000;

/** `directory` is what the paths of certificates are relative to. */
export function createClient(config: CassandraConfig, directory: string): cassandra.Client {
  const { username, password, timeoutMs } = config;
  const isLocal = config.consistency === 'LOCAL_QUORUM';
  return new cassandra.Client({
    contactPoints: config.contactPoints,
    localDataCenter: config.localDataCenter,
    applicationName: 'signalbox',
    protocolOptions: { port: config.port },
    credentials: username === undefined || password === undefined ? undefined : { username, password },
    sslOptions: config.tls && tlsOptions(config.tls, directory),
    socketOptions: { connectTimeout: timeoutMs, readTimeout: timeoutMs },
    policies: {
      reconnection: new cassandra.policies.reconnection.ExponentialReconnectionPolicy(
        RECONNECT_FIRST_MS,
        RECONNECT_LONGEST_MS,
      ),
    },
    // An unset column must erase what the row held before.
    encoding: { useUndefinedAsUnset: false },
    queryOptions: {
      consistency: isLocal ? consistencies.localQuorum : consistencies.quorum,
      serialConsistency: isLocal ? consistencies.localSerial : consistencies.serial,
    },
  });
}

function tlsOptions(tls: NonNullable<CassandraConfig['tls']>, directory: string): ConnectionOptions {
  const read = (setting: 'authorities' | 'certificate' | 'key') => {
    const path = tls[setting];
    try {
      return path === undefined ? undefined : readFileSync(resolve(directory, path));
    } catch (error) {
      throw new UserError(`cannot read store.cassandra.tls.${setting}: ${messageOf(error)}`);
    }
  };
  return {
    ca: read('authorities'),
    cert: read('certificate'),
    key: read('key'),
    // The driver's own default accepts any certificate.
    rejectUnauthorized: true,
    checkServerIdentity: (host, certificate) => checkServerIdentity(tls.serverName ?? host, certificate),
  };
}

/** The driver reports a failure on every node as one error that wraps the others. */
export function causesOf(error: unknown): unknown[] {
  const inner = error instanceof cassandra.errors.NoHostAvailableError ? Object.values(error.innerErrors ?? {}) : [];
  return inner.length > 0 ? inner : [error];
}

export function describeFailure(error: unknown): string {
  return [...new Set(causesOf(error).map(messageOf))].join('; ');
}
