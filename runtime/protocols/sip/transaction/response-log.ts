import type { Clock } from '../../../host/host.ts';
import { Expiry } from './expiry.ts';

const PAGE_BYTES = 32 * 1024;
const FIRST_BUCKETS = 64;
/** Where the parts of an entry are. Its key and its response follow them. */
const PREVIOUS = 0;
const HASH = 8;
const KEY_LENGTH = 12;
const RESPONSE_LENGTH = 16;
const KEY = 20;

interface Page {
  readonly bytes: Buffer;
  readonly view: DataView;
}

/**
 * The last response of each finished server transaction, for copies of its request (RFC 3261 §17.2, timers J and L).
 * At thousands a second these would be most of the heap, so they are written to pages that the garbage collector never
 * reads. An entry's address only grows, and it names the one before it in its hash bucket: as in zlib, a chain ends at
 * the first address that is too old, so forgetting costs nothing.
 */
export class ResponseLog {
  size = 0;
  private readonly pages: Page[] = [];
  private firstPage = 1;
  private usedOfLastPage = 0;
  private forgottenUpTo = 0;
  private buckets = new Float64Array(FIRST_BUCKETS);
  /** A sender cannot choose keys that share a bucket. */
  private readonly seed = Math.floor(Math.random() * 2 ** 31);
  private readonly expiry: Expiry<number>;

  constructor(clock: Clock, lifetimeMs: number) {
    this.expiry = new Expiry(clock, lifetimeMs, (addresses) => this.forget(addresses));
  }

  add(key: string, response: Buffer): void {
    if (++this.size * 2 > this.buckets.length) this.grow();
    const { bytes, view } = this.pageWithRoom(KEY + 3 * key.length + response.length);
    const at = this.usedOfLastPage;
    const keyLength = bytes.write(key, at + KEY);
    bytes.set(response, at + KEY + keyLength);
    view.setInt32(at + HASH, this.hashOf(key));
    view.setUint32(at + KEY_LENGTH, keyLength);
    view.setUint32(at + RESPONSE_LENGTH, response.length);
    this.usedOfLastPage += KEY + keyLength + response.length;
    const address = (this.firstPage + this.pages.length - 1) * PAGE_BYTES + at;
    this.link(address, view, at);
    this.expiry.add(address);
  }

  get(key: string): Buffer | undefined {
    const hash = this.hashOf(key);
    for (let address = this.buckets[hash & (this.buckets.length - 1)] as number; address > this.forgottenUpTo; ) {
      const { bytes, view } = this.pageOf(address);
      const at = address % PAGE_BYTES;
      const keyEnd = at + KEY + view.getUint32(at + KEY_LENGTH);
      if (view.getInt32(at + HASH) === hash && bytes.toString('utf8', at + KEY, keyEnd) === key) {
        return bytes.subarray(keyEnd, keyEnd + view.getUint32(at + RESPONSE_LENGTH));
      }
      address = view.getFloat64(at + PREVIOUS);
    }
    return undefined;
  }

  stop(): void {
    this.expiry.stop();
  }

  /** FNV-1a, with the high bits folded into the low ones that choose the bucket. */
  private hashOf(key: string): number {
    let hash = this.seed;
    for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
    return hash ^ (hash >>> 15);
  }

  private pageOf(address: number): Page {
    return this.pages[Math.floor(address / PAGE_BYTES) - this.firstPage] as Page;
  }

  /** An entry that is larger than a page gets a larger one, in which no other can start. */
  private pageWithRoom(length: number): Page {
    if (this.pages.length === 0 || this.usedOfLastPage + length > PAGE_BYTES) {
      const bytes = Buffer.allocUnsafeSlow(Math.max(PAGE_BYTES, length));
      this.pages.push({ bytes, view: new DataView(bytes.buffer) });
      this.usedOfLastPage = 0;
    }
    return this.pages.at(-1) as Page;
  }

  private link(address: number, view: DataView, at: number): void {
    const bucket = view.getInt32(at + HASH) & (this.buckets.length - 1);
    view.setFloat64(at + PREVIOUS, this.buckets[bucket] as number);
    this.buckets[bucket] = address;
  }

  private grow(): void {
    this.buckets = new Float64Array(this.buckets.length * 4);
    for (const address of this.expiry.items()) this.link(address, this.pageOf(address).view, address % PAGE_BYTES);
  }

  private forget(addresses: readonly number[]): void {
    this.size -= addresses.length;
    this.forgottenUpTo = addresses.at(-1) as number;
    const unused = Math.floor(this.forgottenUpTo / PAGE_BYTES) - this.firstPage;
    this.firstPage += this.pages.splice(0, this.size === 0 ? this.pages.length : unused).length;
  }
}
