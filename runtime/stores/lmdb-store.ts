import { mkdirSync } from 'node:fs';
import { type Database, open, type RootDatabase } from 'lmdb';
import { messageOf, UserError } from '../host/errors.ts';
import type { Clock } from '../host/host.ts';
import { type Entry, hasExpired, ROWS_PER_SWEEP, toEntry, toRow, WRITES_PER_SWEEP } from './local-entry.ts';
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
} from './store.ts';
import { FORMAT, FORMAT_ROW } from './tables.ts';

/** Keys hold no control character, so the rows of a partition sort between it with these two after it. */
const SEPARATOR = '\x1f';
const AFTER_SEPARATOR = '\x20';
const MAX_TABLES = 64;

interface LmdbTable {
  readonly database: Database<Entry, string>;
  writes: number;
  sweptTo: string | undefined;
}

/** Files on this machine, which several processes may share. A write is settled once it is committed. */
export class LmdbStore implements Store {
  private readonly tables = new Map<Table, LmdbTable>();

  private constructor(
    private readonly root: RootDatabase,
    private readonly clock: Clock,
  ) {}

  static async open(directory: string, clock: Clock): Promise<LmdbStore> {
    let store: LmdbStore;
    try {
      mkdirSync(directory, { recursive: true, mode: 0o700 });
      // With LMDB's own batching, a failed commit rejects a promise that nobody can catch.
      store = new LmdbStore(
        open({ path: directory, noSubdir: false, maxDbs: MAX_TABLES, eventTurnBatching: false }),
        clock,
      );
    } catch (error) {
      throw new UserError(`cannot open the store in ${directory}: ${messageOf(error)}`);
    }
    await store.compareAndSet(FORMAT, { name: FORMAT_ROW, version: FORMAT_VERSION }, undefined, FOREVER);
    const version = (await store.get(FORMAT, FORMAT_ROW))?.version;
    if (version === FORMAT_VERSION) return store;
    await store.close();
    throw new UserError(formatMismatch(`the store in ${directory}`, version));
  }

  async get<R extends Row>(table: Table<R>, partition: string, clustering?: string): Promise<R | undefined> {
    return toRow(table, this.open(table).database.get(keyOf(partition, clustering)), this.clock.now());
  }

  async list<R extends Row>(table: Table<R>, partition: string): Promise<R[]> {
    const now = this.clock.now();
    const rows: R[] = [];
    for (const { value } of this.open(table).database.getRange({
      start: partition,
      end: partition + AFTER_SEPARATOR,
    })) {
      const row = toRow(table, value, now);
      if (row) rows.push(row);
    }
    return rows;
  }

  async put(table: Table, row: Row, ttlSeconds: number): Promise<void> {
    await this.openToWrite(table)
      .put(keyOfRow(table, row), toEntry(table, row, ttlSeconds, this.clock.now()))
      .catch(failedCommit);
  }

  async compareAndSet(table: Table, row: Row, expected: Guard | undefined, ttlSeconds: number): Promise<boolean> {
    const database = this.openToWrite(table);
    const key = keyOfRow(table, row);
    return database
      .transaction(() => {
        const now = this.clock.now();
        if (toRow(table, database.get(key), now)?.[table.guard] !== expected) return false;
        database.putSync(key, toEntry(table, row, ttlSeconds, now));
        return true;
      })
      .catch(failedCommit);
  }

  async delete(table: Table, partition: string, clustering?: string): Promise<void> {
    await this.open(table).database.remove(keyOf(partition, clustering)).catch(failedCommit);
  }

  close(): Promise<void> {
    return this.root.close();
  }

  /** How many rows a table holds, with those that have expired and are not yet removed. */
  size(table: Table): number {
    return this.open(table).database.getCount();
  }

  private open(table: Table): LmdbTable {
    let found = this.tables.get(table);
    if (!found) {
      found = { database: this.root.openDB({ name: table.name }), writes: 0, sweptTo: undefined };
      this.tables.set(table, found);
    }
    return found;
  }

  private openToWrite(table: Table): LmdbTable['database'] {
    const opened = this.open(table);
    if (++opened.writes % WRITES_PER_SWEEP === 0) this.sweep(opened);
    return opened.database;
  }

  private sweep(table: LmdbTable): void {
    const { database } = table;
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
    database
      .transaction(removeUnlessRewritten)
      .catch(failedCommit)
      .catch(() => {});
  }
}

/** The cause comes in a second promise, which would otherwise be an unhandled rejection. */
async function failedCommit(error: Error & { commitError?: Promise<never> }): Promise<never> {
  await error.commitError;
  throw error;
}

function keyOf(partition: string, clustering: string | undefined): string {
  return clustering === undefined ? partition : partition + SEPARATOR + clustering;
}

function keyOfRow(table: Table, row: Row): string {
  return keyOf(partitionOf(table, row), clusteringOf(table, row));
}
