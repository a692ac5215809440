import { performance } from 'node:perf_hooks';
import type { Endpoint } from '../network.ts';
import { type Queue, queuesInUse } from './backlog.ts';

/** The most datagrams that libuv reads from a socket in one turn of the event loop. */
const FULL_TURN = 32;
/** So many in one turn mean that more may be waiting. */
const BURST = FULL_TURN / 2;
const SLICE = 2 * FULL_TURN;
/** The longest that reading may put off handling. */
const MAX_READING_MS = 10;
const MAX_QUEUED_BYTES = 8 << 20;
/** About what the heap spends on a datagram, so that empty ones fill the queue too. */
const OVERHEAD_BYTES = 256;

interface Waiting {
  readonly bytes: Buffer;
  readonly from: Endpoint;
  /** The socket was empty at this time, so the datagram came later. */
  readonly since: number;
  next: Waiting | undefined;
}

/**
 * Hands datagrams straight on, until they come faster than they are handled. Then it empties the socket first and
 * handles them in slices: the kernel's queue cannot be measured, and when it overflows it also drops the answers that
 * sessions in progress wait for.
 */
export class ReadAhead implements Queue {
  private first: Waiting | undefined = undefined;
  private last: Waiting | undefined = undefined;
  private queuedBytes = 0;
  private isQueueing = false;
  private isWatchingTurn = false;
  private readInTurn = 0;
  private readUnwatched = 0;
  private emptyAt = 0;
  private handledAt = 0;

  constructor(private readonly handle: (bytes: Buffer, from: Endpoint) => void) {}

  get waitingSince(): number {
    return this.first?.since ?? this.emptyAt;
  }

  receive(bytes: Buffer, from: Endpoint): void {
    // Watching every turn would tax light traffic.
    if (!this.isWatchingTurn && ++this.readUnwatched >= BURST) this.watchTurn();
    if (this.isWatchingTurn && ++this.readInTurn >= BURST && !this.isQueueing) this.startQueueing();
    if (this.isQueueing) this.enqueue({ bytes, from, since: this.emptyAt, next: undefined });
    else this.handle(bytes, from);
  }

  /** Drops what waits, as closing a socket does. */
  clear(): void {
    this.first = this.last = undefined;
    this.queuedBytes = 0;
    this.isQueueing = false;
    queuesInUse.delete(this);
  }

  private startQueueing(): void {
    this.isQueueing = true;
    // The start of this turn was not watched, so it may be a full one.
    this.readInTurn = FULL_TURN;
    this.emptyAt = this.handledAt = performance.now();
    queuesInUse.add(this);
  }

  private enqueue(waiting: Waiting): void {
    if (this.last) this.last.next = waiting;
    else this.first = waiting;
    this.last = waiting;
    this.queuedBytes += waiting.bytes.length + OVERHEAD_BYTES;
    while (this.first && this.queuedBytes > MAX_QUEUED_BYTES) this.dequeue(this.first);
  }

  private dequeue(first: Waiting): void {
    this.first = first.next;
    if (!first.next) this.last = undefined;
    // Or one that has reached the old generation would keep all that came after it alive.
    first.next = undefined;
    this.queuedBytes -= first.bytes.length + OVERHEAD_BYTES;
    this.handle(first.bytes, first.from);
  }

  private watchTurn(): void {
    this.isWatchingTurn = true;
    this.readUnwatched = 0;
    setImmediate(() => this.endTurn());
  }

  private endTurn(): void {
    const isSocketEmpty = this.readInTurn < FULL_TURN;
    this.readInTurn = 0;
    this.isWatchingTurn = false;
    if (!this.isQueueing) return;
    if (isSocketEmpty && !this.first) return this.clear();
    this.watchTurn();
    const now = performance.now();
    if (isSocketEmpty) this.emptyAt = now;
    else if (now - this.handledAt < MAX_READING_MS) return;
    for (let count = 0; count < SLICE && this.first; count++) this.dequeue(this.first);
    this.handledAt = performance.now();
  }
}
