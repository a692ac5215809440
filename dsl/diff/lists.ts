import { TableList } from '../lists/address-list.ts';
import type { ListTable } from '../lists/list-table.ts';

export interface Entries {
  readonly count: number;
  /** The addresses of the first few. */
  readonly examples: readonly string[];
}

export interface EntryChanges {
  readonly added: Entries;
  readonly removed: Entries;
  /** In their further columns. */
  readonly changed: Entries;
}

const MAX_EXAMPLES = 10;

/** The order of rows does not count. */
export function diffTables(before: ListTable | undefined, after: ListTable | undefined): EntryChanges {
  const [old, now] = [before, after].map((table) => table && new TableList(table, 'exact'));
  const hasColumns = Boolean(before?.cells || after?.cells);
  const columnsIn = (list: TableList | undefined, address: string) =>
    JSON.stringify(
      Object.entries(list?.match(address)?.columns ?? {})
        .filter(([, cell]) => cell)
        .sort(),
    );
  const isChanged = (address: string) =>
    Boolean(old?.has(address)) && columnsIn(old, address) !== columnsIn(now, address);
  return {
    added: entriesOf(after, (address) => !old?.has(address)),
    removed: entriesOf(before, (address) => !now?.has(address)),
    changed: entriesOf(hasColumns ? after : undefined, isChanged),
  };
}

function entriesOf(table: ListTable | undefined, counts: (address: string) => boolean): Entries {
  const examples: string[] = [];
  let count = 0;
  for (let entry = 0; table && entry < table.size; entry++) {
    const address = String.fromCharCode(...table.characters.subarray(table.starts[entry], table.starts[entry + 1]));
    if (counts(address) && count++ < MAX_EXAMPLES) examples.push(address);
  }
  return { count, examples };
}
