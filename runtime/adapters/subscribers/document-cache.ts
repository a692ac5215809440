import type { SubscriberDocument } from '../../api/subscribers/index.ts';
import type { Clock } from '../../host/host.ts';

export interface CacheEntry {
  readonly document: SubscriberDocument | undefined;
  freshUntil: number;
  usableUntil: number;
}

interface CacheLimits {
  readonly freshMs: number;
  readonly staleMs: number;
  readonly entries: number;
}

/** After a failure, calls get the stale document at once for this long, rather than each wait for a silent HSS. */
const RETRY_MS = 5000;

/** Documents by identity and service indication. Sessions that miss at the same time share one fetch. */
export class DocumentCache {
  readonly counts = { hit: 0, fetched: 0, stale: 0, failed: 0 };
  /** In the order of use. */
  private readonly entries = new Map<string, CacheEntry>();
  private readonly fetches = new Map<string, Promise<CacheEntry>>();

  constructor(
    private readonly clock: Clock,
    private readonly limits: CacheLimits,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  /** `stored` hears of an entry that this very call fetched. */
  get(
    key: string,
    fetch: () => Promise<Buffer | undefined>,
    stored?: (entry: CacheEntry) => void,
  ): CacheEntry | Promise<CacheEntry> {
    const entry = this.entries.get(key);
    if (entry && entry.freshUntil > this.clock.now()) {
      this.counts.hit++;
      return this.keep(key, entry);
    }
    const running = this.fetches.get(key);
    if (running) return running;
    // A fetch that a change has overtaken is no longer listed, and its result is not kept.
    const isCurrent = () => this.fetches.get(key) === fetching && this.fetches.delete(key);
    const fetching: Promise<CacheEntry> = fetch().then(
      (xml) => {
        this.counts.fetched++;
        const fresh = this.entryFor(xml, entry?.document);
        if (!isCurrent()) return fresh;
        this.keep(key, fresh);
        stored?.(fresh);
        return fresh;
      },
      (error) => this.fallBack(isCurrent() ? entry : undefined, error),
    );
    this.fetches.set(key, fetching);
    return fetching;
  }

  /** The next session fetches it again. */
  expire(key: string): void {
    this.fetches.delete(key);
    const entry = this.entries.get(key);
    if (entry) entry.freshUntil = 0;
  }

  /** Keeps an entry fresh for longer, unless it has expired meanwhile. */
  extend(entry: CacheEntry, freshUntil: number): void {
    if (entry.freshUntil === 0) return;
    entry.freshUntil = freshUntil;
    entry.usableUntil = freshUntil + this.limits.staleMs;
  }

  private entryFor(xml: Buffer | undefined, previous: SubscriberDocument | undefined): CacheEntry {
    const freshUntil = this.clock.now() + this.limits.freshMs;
    const document = xml && (previous?.xml.equals(xml) ? previous : { xml: detached(xml) });
    return { document, freshUntil, usableUntil: freshUntil + this.limits.staleMs };
  }

  private fallBack(entry: CacheEntry | undefined, error: unknown): CacheEntry {
    const now = this.clock.now();
    if (!entry || entry.usableUntil <= now) {
      this.counts.failed++;
      throw error;
    }
    this.counts.stale++;
    entry.freshUntil = Math.min(now + RETRY_MS, entry.usableUntil);
    return entry;
  }

  private keep(key: string, entry: CacheEntry): CacheEntry {
    this.entries.delete(key);
    this.entries.set(key, entry);
    if (this.entries.size > this.limits.entries) this.entries.delete(this.entries.keys().next().value as string);
    return entry;
  }
}

/** A copy that holds on to neither a socket's chunk nor Node's pool. */
function detached(bytes: Buffer): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  return copy;
}
