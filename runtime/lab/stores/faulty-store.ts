import type { Guard, Row, Store, Table } from '../../stores/store.ts';

/** A store whose every operation first passes `gate`, which may delay it or fail it. */
export class FaultyStore implements Store {
  constructor(
    readonly real: Store,
    private readonly gate: (operation: keyof Store, table: Table, key: unknown) => Promise<void>,
  ) {}

  get problem(): string | undefined {
    return this.real.problem;
  }

  get<R extends Row>(table: Table<R>, partition: string, clustering?: string): Promise<R | undefined> {
    return this.gate('get', table, partition).then(() => this.real.get(table, partition, clustering));
  }

  list<R extends Row>(table: Table<R>, partition: string): Promise<R[]> {
    return this.gate('list', table, partition).then(() => this.real.list(table, partition));
  }

  put(table: Table, row: Row, ttlSeconds: number): Promise<void> {
    return this.gate('put', table, row[table.partitionKey]).then(() => this.real.put(table, row, ttlSeconds));
  }

  async compareAndSet(table: Table, row: Row, expected: Guard | undefined, ttlSeconds: number): Promise<boolean> {
    await this.gate('compareAndSet', table, row[table.partitionKey]);
    return this.real.compareAndSet(table, row, expected, ttlSeconds);
  }

  delete(table: Table, partition: string, clustering?: string): Promise<void> {
    return this.gate('delete', table, partition).then(() => this.real.delete(table, partition, clustering));
  }

  close(): Promise<void> {
    return this.real.close();
  }
}
