// RFC 9260 6.2 and 6.9.
import { MAX_M3UA_SIZE } from '../m3ua/message.ts';
import { RECEIVE_WINDOW } from './handshake.ts';
import { type Chunk, ChunkType, chunk, DATA_HEADER_SIZE, DataFlag, distance } from './packet.ts';

const MAX_AHEAD = 16_384;
const MAX_GAP_BLOCKS = 128;

/** Puts DATA chunks back in order. All streams are delivered in the order of sending, which is each one's order too. */
export class Receiver {
  /** The last TSN before which nothing is missing. */
  cumulative: number;
  private readonly ahead = new Map<number, Chunk>();
  private held = 0;
  private fragments: Buffer | undefined = undefined;

  constructor(
    firstTsn: number,
    private readonly deliver: (message: Buffer) => void,
  ) {
    this.cumulative = (firstTsn - 1) | 0;
  }

  /** False if the chunk was not simply the next one, so that the sender must hear of it at once. */
  accept(data: Chunk): boolean {
    const tsn = data.value.readInt32BE(0);
    const step = distance(tsn, this.cumulative);
    if (step !== 1) {
      if (step < 1 || step > MAX_AHEAD || this.held >= RECEIVE_WINDOW || this.ahead.has(tsn)) return false;
      this.ahead.set(tsn, data);
      this.held += data.value.length;
      return false;
    }
    this.consume(data);
    if (this.ahead.size === 0) return true;
    for (let next = this.takeNext(); next; next = this.takeNext()) this.consume(next);
    return false;
  }

  acknowledgement(): Chunk {
    const offsets = Array.from(this.ahead.keys(), (tsn) => distance(tsn, this.cumulative)).sort((a, b) => a - b);
    const starts = offsets.filter((offset, index) => offsets[index - 1] !== offset - 1).slice(0, MAX_GAP_BLOCKS);
    const ends = offsets.filter((offset, index) => offsets[index + 1] !== offset + 1);
    const value = Buffer.allocUnsafe(12 + 4 * starts.length);
    value.writeInt32BE(this.cumulative, 0);
    value.writeUInt32BE(Math.max(0, RECEIVE_WINDOW - this.held), 4);
    value.writeUInt32BE(starts.length << 16, 8);
    for (const [index, start] of starts.entries())
      value.writeInt32BE((start << 16) | (ends[index] ?? 0), 12 + 4 * index);
    return chunk(ChunkType.SACK, value);
  }

  private takeNext(): Chunk | undefined {
    const tsn = (this.cumulative + 1) | 0;
    const next = this.ahead.get(tsn);
    this.ahead.delete(tsn);
    this.held -= next?.value.length ?? 0;
    return next;
  }

  /** A message that is too long, or lacks its first fragment, is dropped. */
  private consume({ flags, value }: Chunk): void {
    this.cumulative = (this.cumulative + 1) | 0;
    const part = value.subarray(DATA_HEADER_SIZE);
    const sofar = flags & DataFlag.first ? part : this.fragments && Buffer.concat([this.fragments, part]);
    this.fragments = flags & DataFlag.last || (sofar?.length ?? 0) > MAX_M3UA_SIZE ? undefined : sofar;
    if (sofar && flags & DataFlag.last) this.deliver(sofar);
  }
}
