import type { Clock, Timer } from '../../../host/host.ts';

const SWEEPS_PER_LIFETIME = 32;

/** Hands back each item a little after its lifetime, in the order in which they came. One timer serves them all. */
export class Expiry<Item> {
  /** What was added in each sweep period, oldest first. */
  private readonly generations: Item[][] = [];
  private newest: Item[] = [];
  private sweeper: Timer | undefined = undefined;

  constructor(
    private readonly clock: Clock,
    private readonly lifetimeMs: number,
    private readonly expire: (items: readonly Item[]) => void,
  ) {}

  add(item: Item): void {
    this.newest.push(item);
    this.sweeper ??= this.scheduleSweep();
  }

  /** Oldest first. */
  *items(): Iterable<Item> {
    for (const items of [...this.generations, this.newest]) yield* items;
  }

  stop(): void {
    this.sweeper?.cancel();
  }

  private scheduleSweep(): Timer {
    return this.clock.after(this.lifetimeMs / SWEEPS_PER_LIFETIME, () => this.sweep());
  }

  private sweep(): void {
    this.generations.push(this.newest);
    this.newest = [];
    const expired = this.generations.length > SWEEPS_PER_LIFETIME ? this.generations.shift() : undefined;
    if (expired?.length) this.expire(expired);
    const isEmpty = this.generations.every((items) => items.length === 0);
    if (isEmpty) this.generations.length = 0;
    this.sweeper = isEmpty ? undefined : this.scheduleSweep();
  }
}
