import type { Clock, Timer } from '../../../host/host.ts';

const SWEEPS_PER_LIFETIME = 32;

/** Transactions by key. What remains of a finished one stays for 64×T1; one timer sweeps them all. */
export class TransactionTable<Entry> {
  private readonly entries = new Map<string, Entry>();
  /** The keys that retired in each sweep period, oldest first. */
  private readonly generations: string[][] = [];
  private retiring: string[] = [];
  private sweeper: Timer | undefined = undefined;

  constructor(
    private readonly clock: Clock,
    private readonly lifetimeMs: number,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  get(key: string): Entry | undefined {
    return this.entries.get(key);
  }

  set(key: string, entry: Entry): void {
    this.entries.set(key, entry);
  }

  delete(key: string): void {
    this.entries.delete(key);
  }

  /** Puts `remains` in the place of the transaction, until its lifetime is over. */
  retire(key: string, remains: Entry): void {
    this.entries.set(key, remains);
    this.retiring.push(key);
    this.sweeper ??= this.scheduleSweep();
  }

  clear(): Entry[] {
    const entries = [...this.entries.values()];
    this.sweeper?.cancel();
    this.entries.clear();
    return entries;
  }

  private scheduleSweep(): Timer {
    return this.clock.after(this.lifetimeMs / SWEEPS_PER_LIFETIME, () => this.sweep());
  }

  private sweep(): void {
    this.generations.push(this.retiring);
    this.retiring = [];
    if (this.generations.length > SWEEPS_PER_LIFETIME) {
      for (const key of this.generations.shift() ?? []) this.entries.delete(key);
    }
    const isEmpty = this.generations.every((keys) => keys.length === 0);
    if (isEmpty) this.generations.length = 0;
    this.sweeper = isEmpty ? undefined : this.scheduleSweep();
  }
}
