/**
 * A list as a hash table in a few flat arrays: a million entries take about 30 MB, give the garbage collector nothing
 * to walk, and cross to another thread as one copy of memory.
 */
export interface ListTable {
  readonly size: number;
  /** Every address, one after the other, a byte a character. Entry `n` runs from `starts[n]` to `starts[n + 1]`. */
  readonly characters: Uint8Array;
  readonly starts: Uint32Array;
  /** Open addressing: an entry's number plus one, or zero where the slot is free. */
  readonly slots: Uint32Array;
  /** The lengths that addresses have, longest first. */
  readonly lengths: readonly number[];
  readonly columnNames: readonly string[];
  /** The further cells of every entry, laid out like the addresses. */
  readonly cells: string;
  readonly cellStarts: Uint32Array;
}

export const CELL_SEPARATOR = '\x1f';

type Index = Pick<ListTable, 'characters' | 'starts' | 'slots'>;

/** The slot that holds `text` from `start` for `length` characters, or the free one where it would go. */
export function findSlot({ characters, starts, slots }: Index, text: string, start: number, length: number): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < length; i++) hash = Math.imul(hash ^ text.charCodeAt(start + i), 0x01000193);
  const mask = slots.length - 1;
  for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
    const next = slots[slot] as number;
    if (next === 0) return slot;
    const from = starts[next - 1] as number;
    if ((starts[next] as number) - from !== length) continue;
    let same = 0;
    while (same < length && characters[from + same] === text.charCodeAt(start + same)) same++;
    if (same === length) return slot;
  }
}

export class ListTableBuilder {
  private readonly index: Index;
  private readonly lengths = new Set<number>();
  private readonly rows: string[] = [];

  /** The bounds only have to be high enough. */
  constructor(maxEntries: number, maxCharacters: number) {
    this.index = {
      characters: new Uint8Array(maxCharacters),
      starts: new Uint32Array(maxEntries + 1),
      slots: new Uint32Array(2 ** Math.ceil(Math.log2(maxEntries * 2 + 2))),
    };
  }

  get size(): number {
    return this.rows.length;
  }

  /** The first row for an address counts. False if that one has other cells than these. */
  add(address: string, cells: readonly string[]): boolean {
    const { characters, starts, slots } = this.index;
    const row = cells.slice(0, cells.findLastIndex(Boolean) + 1).join(CELL_SEPARATOR);
    const slot = findSlot(this.index, address, 0, address.length);
    const earlier = slots[slot] as number;
    if (earlier) return this.rows[earlier - 1] === row;
    const start = starts[this.size] as number;
    for (let i = 0; i < address.length; i++) characters[start + i] = address.charCodeAt(i);
    slots[slot] = this.rows.push(row);
    starts[this.size] = start + address.length;
    this.lengths.add(address.length);
    return true;
  }

  build(columnNames: readonly string[]): ListTable {
    const { size, rows } = this;
    const { characters, starts, slots } = this.index;
    const cells = rows.join('');
    const cellStarts = new Uint32Array(cells ? size + 1 : 0);
    for (let n = 1; n < cellStarts.length; n++) {
      cellStarts[n] = (cellStarts[n - 1] as number) + (rows[n - 1] as string).length;
    }
    return {
      size,
      characters: characters.slice(0, starts[size]),
      starts: starts.slice(0, size + 1),
      slots,
      lengths: [...this.lengths].sort((a, b) => b - a),
      columnNames,
      cells,
      cellStarts,
    };
  }
}
