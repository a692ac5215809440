import type { Random } from '../host.ts';

/** A Weyl sequence through MurmurHash3's finaliser: no 32-bit value repeats within 2^32 draws. */
export class SeededRandom implements Random {
  constructor(private state: number) {}

  integer(bound: number): number {
    return Math.floor((this.next() / 2 ** 32) * bound);
  }

  token(): string {
    return this.next().toString(16).padStart(8, '0') + this.next().toString(16).padStart(8, '0');
  }

  private next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }
}
