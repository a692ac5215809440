/**
 * A map for values that come and go with traffic. A plain `Map` copies its table every so many deletions, and until the
 * next full collection each old table keeps its values alive: whole sessions, which the collector then has to move twice.
 * Here the table holds only a position in an array.
 */
export class TurnoverMap<Key, Value> {
  private readonly positions = new Map<Key, number>();
  private readonly slots: (Value | undefined)[] = [];
  private readonly freePositions: number[] = [];

  get size(): number {
    return this.positions.size;
  }

  has(key: Key): boolean {
    return this.positions.has(key);
  }

  get(key: Key): Value | undefined {
    const position = this.positions.get(key);
    return position === undefined ? undefined : this.slots[position];
  }

  set(key: Key, value: Value): void {
    let position = this.positions.get(key);
    if (position === undefined) {
      position = this.freePositions.pop() ?? this.slots.length;
      this.positions.set(key, position);
    }
    this.slots[position] = value;
  }

  delete(key: Key): boolean {
    const position = this.positions.get(key);
    if (position === undefined) return false;
    this.slots[position] = undefined;
    this.freePositions.push(position);
    return this.positions.delete(key);
  }

  /** Oldest first. */
  values(): Value[] {
    return Array.from(this.positions.values(), (position) => this.slots[position] as Value);
  }

  clear(): void {
    this.positions.clear();
    this.slots.length = this.freePositions.length = 0;
  }
}
