import type { Clock } from '../host/host.ts';
import { type Entry, hasExpired, ROWS_PER_SWEEP, toEntry, toRow, WRITES_PER_SWEEP } from './local-entry.ts';
import { clusteringOf, type Guard, partitionOf, type Row, type Store, type Table } from './store.ts';

type Partition = Map<string, Entry>;

interface MemoryTable {
  readonly partitions: Map<string, Partition>;
  writes: number;
  unswept: Iterator<[string, Partition]> | undefined;
}

/** For script tests: nothing outlives the process. */
export class MemoryStore implements Store {
  private readonly tables = new Map<Table, MemoryTable>();

  constructor(private readonly clock: Clock) {}

  async get<R extends Row>(table: Table<R>, partition: string, clustering?: string): Promise<R | undefined> {
    return this.read(table, partition, clustering);
  }

  async list<R extends Row>(table: Table<R>, partition: string): Promise<R[]> {
    const entries = this.open(table).partitions.get(partition)?.values() ?? [];
    return [...entries].map((entry) => toRow(table, entry, this.clock.now())).filter((row) => row !== undefined);
  }

  async put(table: Table, row: Row, ttlSeconds: number): Promise<void> {
    this.write(table, row, ttlSeconds);
  }

  async compareAndSet(table: Table, row: Row, expected: Guard | undefined, ttlSeconds: number): Promise<boolean> {
    if (this.read(table, partitionOf(table, row), clusteringOf(table, row))?.[table.guard] !== expected) return false;
    this.write(table, row, ttlSeconds);
    return true;
  }

  async delete(table: Table, partition: string, clustering = ''): Promise<void> {
    const { partitions } = this.open(table);
    const rows = partitions.get(partition);
    rows?.delete(clustering);
    if (rows?.size === 0) partitions.delete(partition);
  }

  async close(): Promise<void> {
    this.tables.clear();
  }

  /** How many partitions a table holds, with those that have expired and are not yet removed. */
  size(table: Table): number {
    return this.open(table).partitions.size;
  }

  private open(table: Table): MemoryTable {
    const found = this.tables.get(table) ?? { partitions: new Map(), writes: 0, unswept: undefined };
    this.tables.set(table, found);
    return found;
  }

  private read<R extends Row>(table: Table<R>, partition: string, clustering = ''): R | undefined {
    return toRow(table, this.open(table).partitions.get(partition)?.get(clustering), this.clock.now());
  }

  private write(table: Table, row: Row, ttlSeconds: number): void {
    const opened = this.open(table);
    const key = partitionOf(table, row);
    const rows = opened.partitions.get(key) ?? new Map();
    rows.set(clusteringOf(table, row) ?? '', toEntry(table, row, ttlSeconds, this.clock.now()));
    opened.partitions.set(key, rows);
    if (++opened.writes % WRITES_PER_SWEEP === 0) this.sweep(opened);
  }

  private sweep(table: MemoryTable): void {
    const now = this.clock.now();
    table.unswept ??= table.partitions.entries();
    for (let count = 0; count < ROWS_PER_SWEEP; count++) {
      const next = table.unswept.next();
      if (next.done) {
        table.unswept = undefined;
        return;
      }
      const [key, rows] = next.value;
      for (const [clustering, entry] of rows) if (hasExpired(entry, now)) rows.delete(clustering);
      if (rows.size === 0) table.partitions.delete(key);
    }
  }
}
