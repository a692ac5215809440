import { FOREVER, type Row, type Table } from './store.ts';

/** How the memory and LMDB stores hold a row: when it expires, then its values in column order. */
export type Entry = readonly [expiresAt: number, ...values: unknown[]];

/**
 * Expired rows are removed as their table is written: every so many writes, four times as many rows are examined.
 * So a table's size follows its live rows, with no timer and no index of expiry times.
 */
export const WRITES_PER_SWEEP = 64;
export const ROWS_PER_SWEEP = 4 * WRITES_PER_SWEEP;

export function toEntry(table: Table, row: Row, ttlSeconds: number, now: number): Entry {
  const entry: [number, ...unknown[]] = [ttlSeconds === FOREVER ? Number.MAX_SAFE_INTEGER : now + ttlSeconds * 1000];
  for (const column in table.columns) {
    const value = row[column];
    entry.push(value === undefined || (Array.isArray(value) && value.length === 0) ? null : value);
  }
  return entry;
}

export function hasExpired(entry: Entry, now: number): boolean {
  return entry[0] <= now;
}

export function toRow<R extends Row>(table: Table<R>, entry: Entry | undefined, now: number): R | undefined {
  if (entry === undefined || hasExpired(entry, now)) return undefined;
  const row: Record<string, unknown> = {};
  let index = 1;
  for (const column in table.columns) row[column] = entry[index++] ?? undefined;
  return row as R;
}
