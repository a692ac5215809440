// RFC 9260 6.1 to 6.3, 6.9 and 7.2.
import type { Clock, Timer } from '../../../host/host.ts';
import type { Agreement } from './handshake.ts';
import {
  CHUNK_HEADER_SIZE,
  type Chunk,
  ChunkType,
  COMMON_HEADER_SIZE,
  DATA_HEADER_SIZE,
  DataFlag,
  distance,
  MAX_PACKET_SIZE,
} from './packet.ts';

const M3UA_PROTOCOL_ID = 3;
const MAX_FRAGMENT = MAX_PACKET_SIZE - COMMON_HEADER_SIZE - CHUNK_HEADER_SIZE - DATA_HEADER_SIZE;
/** Shorter than the RFC's, as is usual for signalling, but longer than a peer may delay its SACK. */
const Rto = { initialMs: 1000, minMs: 300, maxMs: 3000 } as const;
const MISSES_BEFORE_RESENDING = 3;
const MIN_THRESHOLD = 4 * MAX_PACKET_SIZE;

interface Outgoing extends Chunk {
  readonly tsn: number;
  state: 'due' | 'inFlight' | 'gapAcknowledged';
  /** Unset once it has been sent again, when its acknowledgement says nothing of the round trip. */
  sentAt: number | undefined;
  misses: number;
}

/** Numbers messages, and sends them again until they are acknowledged, no faster than the path and the peer allow. */
export class Sender {
  /** The octets that have not been acknowledged. */
  backlog = 0;
  /** In TSN order. The first `sentCount` have been sent at least once. */
  private readonly chunks: Outgoing[] = [];
  private sentCount = 0;
  private hasDue = false;
  private nextTsn: number;
  private acknowledged: number;
  private readonly sequences: Uint16Array;
  private inFlight = 0;
  private peerWindow: number;
  private congestionWindow = 4404;
  private threshold: number;
  private partiallyAcknowledged = 0;
  /** While recovering from a loss: the TSN whose acknowledgement ends that. */
  private recoverUntil: number | undefined = undefined;
  private mayResendAtOnce = false;
  private roundTrip: { mean: number; variation: number } | undefined = undefined;
  private rtoMs: number = Rto.initialMs;
  private timer: Timer | undefined = undefined;

  constructor(
    { own, peer }: Agreement,
    private readonly clock: Clock,
    private readonly timedOut: () => void,
  ) {
    this.nextTsn = own.firstTsn;
    this.acknowledged = (own.firstTsn - 1) | 0;
    this.sequences = new Uint16Array(Math.min(own.outboundStreams, peer.inboundStreams));
    this.threshold = this.peerWindow = peer.window;
  }

  enqueue(message: Buffer, sls: number | undefined): void {
    const { sequences } = this;
    const stream = sls === undefined || sequences.length === 1 ? 0 : 1 + (sls % (sequences.length - 1));
    const sequence = sequences[stream] as number;
    sequences[stream] = sequence + 1;
    for (let start = 0; start < message.length; start += MAX_FRAGMENT) {
      const end = Math.min(message.length, start + MAX_FRAGMENT);
      const tsn = this.nextTsn;
      const value = Buffer.allocUnsafe(DATA_HEADER_SIZE + end - start);
      value.writeInt32BE(tsn, 0);
      value.writeInt32BE((stream << 16) | sequence, 4);
      value.writeUInt32BE(M3UA_PROTOCOL_ID, 8);
      message.copy(value, DATA_HEADER_SIZE, start, end);
      const flags = (start === 0 ? DataFlag.first : 0) | (end === message.length ? DataFlag.last : 0);
      this.chunks.push({ type: ChunkType.DATA, flags, value, tsn, state: 'due', sentAt: undefined, misses: 0 });
      this.nextTsn = (tsn + 1) | 0;
      this.backlog += value.length;
    }
  }

  /** The chunks that may leave now: those that were lost, then new ones. */
  take(): Chunk[] {
    const taken: Outgoing[] = [];
    const now = this.clock.now();
    let index = this.hasDue ? 0 : this.sentCount;
    for (; index < this.chunks.length; index++) {
      const each = this.chunks[index] as Outgoing;
      const isNew = index >= this.sentCount;
      if (each.state !== 'due') continue;
      if (this.inFlight >= this.congestionWindow && !this.mayResendAtOnce) break;
      // With nothing in flight, one chunk probes a window that is shut.
      if (isNew && this.inFlight > 0 && this.inFlight + each.value.length > this.peerWindow) break;
      each.state = 'inFlight';
      each.sentAt = isNew ? now : undefined;
      this.inFlight += each.value.length;
      this.mayResendAtOnce = false;
      if (isNew) this.sentCount++;
      taken.push(each);
    }
    this.hasDue &&= index < this.sentCount;
    if (taken.length > 0) this.timer ??= this.clock.after(this.rtoMs, () => this.expire());
    return taken;
  }

  /** Takes a SACK, or the first four octets of one, which is what SHUTDOWN holds. False if it is out of date. */
  acknowledge(sack: Buffer): boolean {
    const cumulative = sack.readInt32BE(0);
    const count = distance(cumulative, this.acknowledged);
    if (count < 0 || count > this.sentCount) return false;
    const wasFull = this.inFlight >= this.congestionWindow;
    const done = this.chunks.splice(0, count);
    const last = done.at(-1);
    if (last?.state === 'inFlight' && last.sentAt !== undefined) this.measure(this.clock.now() - last.sentAt);
    const before = this.inFlight;
    for (const each of done) {
      this.setState(each, 'gapAcknowledged');
      this.backlog -= each.value.length;
    }
    this.sentCount -= count;
    this.acknowledged = cumulative;
    if (this.recoverUntil !== undefined && distance(cumulative, this.recoverUntil) >= 0) this.recoverUntil = undefined;
    if (wasFull && this.recoverUntil === undefined) this.grow(before - this.inFlight);
    if (sack.length >= 12) {
      this.peerWindow = sack.readUInt32BE(4);
      this.readGaps(sack);
    }
    if (count === 0) return true;
    this.stop();
    if (this.sentCount > 0) this.timer = this.clock.after(this.rtoMs, () => this.expire());
    return true;
  }

  stop(): void {
    this.timer?.cancel();
    this.timer = undefined;
  }

  private readGaps(sack: Buffer): void {
    const limit = Math.min(sack.length, 12 + 4 * sack.readUInt16BE(8));
    let highestNew = 0;
    for (let at = 12, covered = 0; at + 4 <= limit; at += 4) {
      const end = Math.min(sack.readUInt16BE(at + 2), this.sentCount);
      for (let index = Math.max(covered, sack.readUInt16BE(at) - 1); index < end; index++) {
        const each = this.chunks[index] as Outgoing;
        if (each.state !== 'gapAcknowledged') highestNew = index;
        this.setState(each, 'gapAcknowledged');
      }
      covered = Math.max(covered, end);
    }
    for (const each of this.chunks.slice(0, highestNew)) {
      if (each.state !== 'inFlight' || ++each.misses !== MISSES_BEFORE_RESENDING) continue;
      this.setState(each, 'due');
      if (this.recoverUntil !== undefined) continue;
      this.recoverUntil = (this.acknowledged + this.sentCount) | 0;
      this.mayResendAtOnce = true;
      this.congestionWindow = this.shrink();
    }
  }

  /** A peer may go back on a gap acknowledgement, so after a time-out nothing counts as received. */
  private expire(): void {
    this.timer = this.recoverUntil = undefined;
    this.shrink();
    this.congestionWindow = MAX_PACKET_SIZE;
    this.rtoMs = Math.min(Rto.maxMs, this.rtoMs * 2);
    for (const each of this.chunks.slice(0, this.sentCount)) this.setState(each, 'due');
    this.timedOut();
  }

  private setState(chunk: Outgoing, state: 'due' | 'gapAcknowledged'): void {
    if (chunk.state === 'inFlight') this.inFlight -= chunk.value.length;
    chunk.state = state;
    this.hasDue ||= state === 'due';
  }

  private grow(octets: number): void {
    if (this.congestionWindow <= this.threshold) {
      this.congestionWindow += Math.min(octets, MAX_PACKET_SIZE);
      return;
    }
    this.partiallyAcknowledged += octets;
    if (this.partiallyAcknowledged < this.congestionWindow) return;
    this.partiallyAcknowledged -= this.congestionWindow;
    this.congestionWindow += MAX_PACKET_SIZE;
  }

  private shrink(): number {
    this.partiallyAcknowledged = 0;
    this.threshold = Math.max(this.congestionWindow / 2, MIN_THRESHOLD);
    return this.threshold;
  }

  private measure(sampleMs: number): void {
    const { mean = sampleMs, variation = sampleMs * (2 / 3) } = this.roundTrip ?? {};
    this.roundTrip = {
      mean: mean + (sampleMs - mean) / 8,
      variation: variation + (Math.abs(mean - sampleMs) - variation) / 4,
    };
    this.rtoMs = Math.min(
      Rto.maxMs,
      Math.max(Rto.minMs, Math.ceil(this.roundTrip.mean + 4 * this.roundTrip.variation)),
    );
  }
}
