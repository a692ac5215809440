import cassandra from 'cassandra-driver';
import { UserError } from '../../host/errors.ts';
import type { Clock, Timer } from '../../host/host.ts';
import type { Logger } from '../../host/logger.ts';
import type { CassandraConfig } from '../config.ts';
import {
  type ColumnType,
  clusteringOf,
  FORMAT_VERSION,
  formatMismatch,
  type Guard,
  partitionOf,
  type Row,
  type Store,
  type Table,
} from '../store.ts';
import { FORMAT, FORMAT_ROW, TABLES } from '../tables.ts';
import { causesOf, createClient, describeFailure } from './client.ts';
import { statementsOf, type TableStatements } from './cql.ts';

const CHECK_INTERVAL_MS = 1000;
const REPEATABLE = { prepare: true, isIdempotent: true };
/** A compare-and-set that timed out may have been applied, so it is never sent again. */
const ONCE = { prepare: true, isIdempotent: false };
const CREATE_SCHEMA = 'run `signalbox store create-schema`';

export interface CassandraContext {
  readonly directory: string;
  readonly clock: Clock;
  readonly log: Logger;
}

export class CassandraStore implements Store {
  problem: string | undefined = undefined;
  private readonly client: cassandra.Client;
  /** Set once the schema and its version have been seen to be right. */
  private verified = false;
  private closed = false;
  private nextCheck: Timer | undefined = undefined;
  private readonly statements = new Map<Table, TableStatements>();

  private constructor(
    private readonly config: CassandraConfig,
    private readonly context: CassandraContext,
  ) {
    this.client = createClient(config, context.directory);
  }

  /** Fails on what the operator must mend. While the cluster is merely away, it opens with a `problem`. */
  static async open(config: CassandraConfig, context: CassandraContext): Promise<CassandraStore> {
    const store = new CassandraStore(config, context);
    const failure = await store.check();
    if (failure instanceof UserError) {
      await store.close();
      throw failure;
    }
    store.report(failure);
    return store;
  }

  async get<R extends Row>(table: Table<R>, partition: string, clustering?: string): Promise<R | undefined> {
    const { rows } = await this.execute(this.cql(table).get, keyOf(partition, clustering), REPEATABLE);
    return rows[0] && !isHusk(table, rows[0]) ? toRow(table, rows[0]) : undefined;
  }

  async list<R extends Row>(table: Table<R>, partition: string): Promise<R[]> {
    const result = await this.execute(this.cql(table).list, [partition], REPEATABLE);
    const rows: R[] = [];
    for await (const row of result) if (!isHusk(table, row)) rows.push(toRow(table, row));
    return rows;
  }

  async put(table: Table, row: Row, ttlSeconds: number): Promise<void> {
    await this.execute(this.cql(table).put, [ttlSeconds, ...this.valuesOf(table, row)], REPEATABLE);
  }

  async compareAndSet(table: Table, row: Row, expected: Guard | undefined, ttlSeconds: number): Promise<boolean> {
    const { putIfAbsent, putIfEqual } = this.cql(table);
    if (expected === undefined) {
      // A null would be stamped by Cassandra's clock, and hide the next write of a gateway whose clock is behind.
      const given = Object.keys(table.columns).filter((column) => row[column] !== undefined);
      const result = await this.execute(putIfAbsent(given), [...given.map((column) => row[column]), ttlSeconds], ONCE);
      if (result.wasApplied() || !isHusk(table, result.first())) return result.wasApplied();
    }
    const values = [ttlSeconds, ...this.valuesOf(table, row), expected ?? null];
    return (await this.execute(putIfEqual, values, ONCE)).wasApplied();
  }

  async delete(table: Table, partition: string, clustering?: string): Promise<void> {
    await this.execute(this.cql(table).delete, keyOf(partition, clustering), REPEATABLE);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.nextCheck?.cancel();
    await this.client.shutdown();
  }

  private async execute(query: string, values: unknown[], options: cassandra.QueryOptions) {
    if (!this.verified) throw new Error(this.problem);
    try {
      return await this.client.execute(query, values, options);
    } catch (error) {
      throw new Error(`Cassandra: ${describeFailure(error)}`, { cause: error });
    }
  }

  private cql(table: Table): TableStatements {
    let found = this.statements.get(table);
    if (!found) {
      found = statementsOf(table, this.config.keyspaces);
      this.statements.set(table, found);
    }
    return found;
  }

  private valuesOf(table: Table, row: Row): unknown[] {
    const values = this.cql(table).valueColumns.map((column) => row[column] ?? null);
    return [...values, ...keyOf(partitionOf(table, row), clusteringOf(table, row))];
  }

  /** Reads the format version at the configured consistency, which also shows that a quorum is up. */
  private async check(): Promise<Error | undefined> {
    try {
      // Preparing a table's query proves that the table has every column.
      for (const table of this.verified ? [] : TABLES)
        await this.client.execute(this.cql(table).list, ['-'], REPEATABLE);
      const version = (await this.client.execute(this.cql(FORMAT).get, [FORMAT_ROW], REPEATABLE)).first()?.version;
      this.verified = version === FORMAT_VERSION;
      if (this.verified) return undefined;
      return new UserError(
        version ? formatMismatch('Cassandra', version) : `Cassandra has no schema: ${CREATE_SCHEMA}`,
      );
    } catch (error) {
      return explain(error);
    }
  }

  private report(failure: Error | undefined): void {
    if (this.closed) return;
    const { clock, log } = this.context;
    if (failure && !this.problem) log.warn({ cause: failure.message }, 'the store is unavailable');
    if (!failure && this.problem) log.info({}, 'the store is available again');
    this.problem = failure?.message;
    this.nextCheck = clock.after(CHECK_INTERVAL_MS, async () => this.report(await this.check()));
  }
}

function explain(error: unknown): Error {
  const { errors, types } = cassandra;
  const codes = causesOf(error).map((cause) => cause instanceof errors.ResponseError && cause.code);
  const detail = describeFailure(error);
  if (codes.includes(types.responseErrorCodes.invalid)) {
    return new UserError(`Cassandra lacks part of the schema (${detail}): ${CREATE_SCHEMA}`);
  }
  const isRefusal = (cause: unknown) =>
    cause instanceof errors.AuthenticationError || cause instanceof errors.ArgumentError;
  if (causesOf(error).some(isRefusal) || codes.includes(types.responseErrorCodes.unauthorized)) {
    return new UserError(`Cassandra refuses the settings under store.cassandra: ${detail}`);
  }
  return new Error(`Cassandra is unavailable: ${detail}`);
}

/** An INSERT marks its row for its own lifetime, so the key remains after the columns of a shorter write expire. */
function isHusk(table: Table, stored: cassandra.types.Row): boolean {
  return stored[table.guard] === null;
}

function keyOf(partition: string, clustering: string | undefined): string[] {
  return clustering === undefined ? [partition] : [partition, clustering];
}

function toRow<R extends Row>(table: Table<R>, stored: cassandra.types.Row): R {
  const row: Record<string, unknown> = {};
  for (const column in table.columns) row[column] = toValue(table.columns[column], stored[column]);
  return row as R;
}

function toValue(type: ColumnType | undefined, value: unknown): unknown {
  if (value === null) return undefined;
  if (type === 'timestamp') return (value as Date).getTime();
  if (type === 'bigint') return (value as cassandra.types.Long).toNumber();
  return type === 'uuid' ? String(value) : value;
}
