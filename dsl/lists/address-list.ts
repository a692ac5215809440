import type { AddressList, ListEntry } from '../program.ts';
import { CELL_SEPARATOR, findSlot, type ListTable } from './list-table.ts';

export const MATCH_MODES = ['prefix', 'exact', 'suffix'] as const;
export type MatchMode = (typeof MATCH_MODES)[number];

const PLUS = 0x2b;

export class TableList implements AddressList {
  readonly size: number;

  constructor(
    private readonly table: ListTable,
    private readonly mode: MatchMode,
  ) {
    this.size = table.size;
  }

  has(address: string): boolean {
    return this.find(address) >= 0;
  }

  match(address: string): ListEntry | undefined {
    const entry = this.find(address);
    if (entry < 0) return undefined;
    const { characters, starts, columnNames, cells, cellStarts } = this.table;
    const row = cells.slice(cellStarts[entry], cellStarts[entry + 1]).split(CELL_SEPARATOR);
    return {
      address: String.fromCharCode(...characters.subarray(starts[entry], starts[entry + 1])),
      columns: Object.fromEntries(columnNames.map((name, index) => [name, row[index] ?? ''])),
    };
  }

  /** The number of the longest entry that matches, or -1. */
  private find(address: string): number {
    const { table, mode } = this;
    const first = address.charCodeAt(0) === PLUS ? 1 : 0;
    const available = address.length - first;
    for (const length of table.lengths) {
      if (length > available) continue;
      if (length < available && mode === 'exact') break;
      const start = mode === 'suffix' ? address.length - length : first;
      const next = table.slots[findSlot(table, address, start, length)] as number;
      if (next) return next - 1;
    }
    return -1;
  }
}
