import type { SessionObserver } from '../engine/observer.ts';
import { messageOf } from '../host/errors.ts';
import { clusteringOf, type Guard, partitionOf, type Row, type Rows, type Table } from './store.ts';

/** Two of them fit in an LMDB key. */
export const MAX_KEY_BYTES = 900;
/** Ten years: Cassandra cannot hold much more. */
const MAX_TTL_SECONDS = 315_360_000;
const CONTROL_CHARACTER = /\p{Cc}/u;

export type Operation = keyof Rows;
export type OperationCounts = Record<Operation, number>;

export interface StoreStatistics {
  readonly operations: OperationCounts;
  readonly failures: OperationCounts;
}

export function isStorableKey(key: string): boolean {
  return key !== '' && Buffer.byteLength(key) <= MAX_KEY_BYTES && !CONTROL_CHARACTER.test(key);
}

/** What sessions use: the same limits whichever store is behind it, with counts and a trace. */
export class CheckedRows implements Rows {
  constructor(
    private readonly rows: Rows,
    private readonly statistics: StoreStatistics,
    private readonly observer?: SessionObserver,
  ) {}

  /** No row has a key that cannot be stored, so looking for one is no error. */
  async get<R extends Row>(table: Table<R>, partition: string, clustering?: string): Promise<R | undefined> {
    if (!isStorable(partition, clustering)) return undefined;
    return this.follow('get', table, partition, this.rows.get(table, partition, clustering));
  }

  async list<R extends Row>(table: Table<R>, partition: string): Promise<R[]> {
    return isStorable(partition) ? this.follow('list', table, partition, this.rows.list(table, partition)) : [];
  }

  async put(table: Table, row: Row, ttlSeconds: number): Promise<void> {
    checkWrite(table, row, ttlSeconds);
    await this.follow('put', table, partitionOf(table, row), this.rows.put(table, row, ttlSeconds));
  }

  async compareAndSet(table: Table, row: Row, expected: Guard | undefined, ttlSeconds: number): Promise<boolean> {
    checkWrite(table, row, ttlSeconds);
    const applied = this.rows.compareAndSet(table, row, expected, ttlSeconds);
    return this.follow('compareAndSet', table, partitionOf(table, row), applied);
  }

  async delete(table: Table, partition: string, clustering?: string): Promise<void> {
    if (!isStorable(partition, clustering)) return;
    await this.follow('delete', table, partition, this.rows.delete(table, partition, clustering));
  }

  private async follow<Result>(operation: Operation, table: Table, key: string, pending: Promise<Result>) {
    this.statistics.operations[operation]++;
    if (this.observer) this.trace('out', `${operation} ${table.name} ${key}`);
    try {
      const result = await pending;
      if (this.observer) this.trace('in', describe(operation, result));
      return result;
    } catch (error) {
      this.statistics.failures[operation]++;
      this.trace('in', `failed: ${messageOf(error)}`);
      throw error;
    }
  }

  private trace(direction: 'in' | 'out', summary: string): void {
    this.observer?.message({ direction, protocol: 'store', party: 'store', summary });
  }
}

function isStorable(partition: string, clustering?: string): boolean {
  return isStorableKey(partition) && (clustering === undefined || isStorableKey(clustering));
}

function checkWrite(table: Table, row: Row, ttlSeconds: number): void {
  if (!isStorable(partitionOf(table, row), clusteringOf(table, row))) {
    throw new RangeError(`a key of ${table.name} is 1 to ${MAX_KEY_BYTES} bytes, without control characters`);
  }
  if (!Number.isInteger(ttlSeconds) || ttlSeconds < 0 || ttlSeconds > MAX_TTL_SECONDS) {
    throw new RangeError(`a lifetime is a whole number of seconds up to ${MAX_TTL_SECONDS}, not ${ttlSeconds}`);
  }
}

function describe(operation: Operation, result: unknown): string {
  if (Array.isArray(result)) return result.length === 1 ? '1 row' : `${result.length} rows`;
  if (operation === 'get') return result ? 'found' : 'not found';
  return result === false ? 'not applied' : 'done';
}
