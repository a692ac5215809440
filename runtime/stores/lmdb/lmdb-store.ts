import { join } from 'node:path';
import type { Database } from 'lmdb';
import { messageOf, UserError } from '../../host/errors.ts';
import type { Clock } from '../../host/host.ts';
import { type Entry, hasExpired, ROWS_PER_SWEEP, toEntry, toRow, WRITES_PER_SWEEP } from '../local-entry.ts';
import {
  clusteringOf,
  FOREVER,
  FORMAT_VERSION,
  formatMismatch,
  type Guard,
  partitionOf,
  type Row,
  type Store,
  type Table,
} from '../store.ts';
import { FORMAT, FORMAT_ROW } from '../tables.ts';
import { type Environment, openFlushed } from './environment.ts';
import { openUnflushed } from './unflushed.ts';

/** Keys hold no control character, so the rows of a partition sort between it with these two after it. */
const SEPARATOR = '\x1f';
const AFTER_SEPARATOR = '\x20';

interface LmdbTable {
  readonly environment: Environment;
  readonly database: Database<Entry, string>;
  writes: number;
  sweptTo: string | undefined;
}

/** Files on this machine, which several processes may share. A write is settled once it is committed. */
export class LmdbStore implements Store {
  private readonly tables = new Map<Table, LmdbTable>();
  /** Opened once the format is known to be ours. */
  private routes: Environment | undefined = undefined;

  private constructor(
    private readonly lasting: Environment,
    private readonly clock: Clock,
  ) {}

  static async open(directory: string, clock: Clock, bootId?: string): Promise<LmdbStore> {
    let store: LmdbStore | undefined;
    try {
      store = new LmdbStore(openFlushed(directory), clock);
      await store.compareAndSet(FORMAT, { name: FORMAT_ROW, version: FORMAT_VERSION }, undefined, FOREVER);
      const version = (await store.get(FORMAT, FORMAT_ROW))?.version;
      if (version !== FORMAT_VERSION) throw new UserError(formatMismatch(`the store in ${directory}`, version));
      store.routes = openUnflushed(join(directory, 'routes'), store.lasting.root, bootId);
      return store;
    } catch (error) {
      await store?.close();
      if (error instanceof UserError) throw error;
      throw new UserError(`cannot open the store in ${directory}: ${messageOf(error)}`);
    }
  }

  async get<R extends Row>(table: Table<R>, partition: string, clustering?: string): Promise<R | undefined> {
    return toRow(table, this.openToRead(table).get(keyOf(partition, clustering)), this.clock.now());
  }

  async list<R extends Row>(table: Table<R>, partition: string): Promise<R[]> {
    const now = this.clock.now();
    const rows: R[] = [];
    for (const { value } of this.openToRead(table).getRange({ start: partition, end: partition + AFTER_SEPARATOR })) {
      const row = toRow(table, value, now);
      if (row) rows.push(row);
    }
    return rows;
  }

  async put(table: Table, row: Row, ttlSeconds: number): Promise<void> {
    const { environment, database } = this.openToWrite(table);
    const [key, entry] = [keyOfRow(table, row), toEntry(table, row, ttlSeconds, this.clock.now())];
    await environment.write(() => database.putSync(key, entry));
  }

  async compareAndSet(table: Table, row: Row, expected: Guard | undefined, ttlSeconds: number): Promise<boolean> {
    const { environment, database } = this.openToWrite(table);
    const key = keyOfRow(table, row);
    return environment.write(() => {
      const now = this.clock.now();
      if (toRow(table, database.get(key), now)?.[table.guard] !== expected) return false;
      database.putSync(key, toEntry(table, row, ttlSeconds, now));
      return true;
    });
  }

  async delete(table: Table, partition: string, clustering?: string): Promise<void> {
    const { environment, database } = this.open(table);
    await environment.write(() => database.removeSync(keyOf(partition, clustering)));
  }

  async close(): Promise<void> {
    const { routes } = this;
    this.routes = undefined;
    await Promise.resolve(routes?.close()).finally(() => this.lasting.close());
  }

  /** How many rows a table holds, with those that have expired and are not yet removed. */
  size(table: Table): number {
    return this.open(table).database.getCount();
  }

  private open(table: Table): LmdbTable {
    let found = this.tables.get(table);
    if (!found) {
      const environment = (table.keyspace === 'routingInfo' && this.routes) || this.lasting;
      found = { environment, database: environment.root.openDB({ name: table.name }), writes: 0, sweptTo: undefined };
      this.tables.set(table, found);
    }
    return found;
  }

  private openToRead(table: Table): Database<Entry, string> {
    const { database } = this.open(table);
    // Otherwise reads share a snapshot until the next timer fires, and miss what another worker has written since.
    database.resetReadTxn();
    return database;
  }

  private openToWrite(table: Table): LmdbTable {
    const opened = this.open(table);
    if (++opened.writes % WRITES_PER_SWEEP === 0) this.sweep(opened);
    return opened;
  }

  private sweep(table: LmdbTable): void {
    const { environment, database } = table;
    const now = this.clock.now();
    const batch = [...database.getRange({ start: table.sweptTo, limit: ROWS_PER_SWEEP })];
    table.sweptTo = batch[ROWS_PER_SWEEP - 1]?.key;
    const expired = batch.filter(({ value }) => hasExpired(value, now));
    if (expired.length === 0) return;
    const removeUnlessRewritten = () => {
      for (const { key } of expired) {
        const entry = database.get(key);
        if (entry && hasExpired(entry, now)) database.removeSync(key);
      }
    };
    // The write that set this sweep off shares its commit, and reports a failure.
    environment.write(removeUnlessRewritten).catch(() => {});
  }
}

function keyOf(partition: string, clustering: string | undefined): string {
  return clustering === undefined ? partition : partition + SEPARATOR + clustering;
}

function keyOfRow(table: Table, row: Row): string {
  return keyOf(partitionOf(table, row), clusteringOf(table, row));
}
