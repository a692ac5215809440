// Q.714 4.1.1.
import type { Clock, Timer } from '../../../host/host.ts';
import type { Route } from '../m3ua/routing.ts';
import { formatSccpAddress, type SccpAddress } from './address-notation.ts';
import { roomFor, type SccpMessage, type Segmentation } from './message.ts';

const MAX_SEGMENTS = 16;
const REASSEMBLY_TIMEOUT_MS = 10_000;
const MAX_REASSEMBLIES = 10_000;

/** A message with where it came from, and the M3UA messages that carried it. */
export interface Arrival {
  readonly message: SccpMessage;
  readonly route: Route;
  readonly frames: readonly Buffer[];
}

/** One UDT if the data fits, else XUDT segments of even size. */
export function segment(called: SccpAddress, calling: SccpAddress, data: Buffer, reference: number): SccpMessage[] {
  if (data.length <= roomFor(called, calling, false)) {
    return [{ type: 'UDT', called, calling, data, protocolClass: 1, returnOnError: true }];
  }
  const count = Math.ceil(data.length / roomFor(called, calling, true));
  if (count > MAX_SEGMENTS || count < 1) throw new RangeError(`${data.length} octets do not fit in 16 SCCP segments`);
  const size = Math.ceil(data.length / count);
  return Array.from({ length: count }, (_, index) => ({
    type: 'XUDT',
    called,
    calling,
    data: data.subarray(index * size, (index + 1) * size),
    protocolClass: 1,
    returnOnError: index === 0,
    segmentation: { first: index === 0, remaining: count - 1 - index, reference },
  }));
}

interface Reassembly {
  readonly parts: [Arrival, ...Arrival[]];
  readonly timer: Timer;
  remaining: number;
}

export class Reassembler {
  private readonly open = new Map<string, Reassembly>();

  constructor(
    private readonly clock: Clock,
    /** Is given the first segment of a message that will never be whole, or a segment that belongs to none. */
    private readonly failed: (segment: Arrival) => void,
  ) {}

  /** Gives the whole message once its last segment has come. */
  add(arrival: Arrival, { first, remaining, reference }: Segmentation): Arrival | undefined {
    const key = `${arrival.route.dpc} ${reference} ${formatSccpAddress(arrival.message.calling)}`;
    if (first) {
      this.abandon(key);
      if (remaining === 0) return arrival;
      if (this.open.size >= MAX_REASSEMBLIES) this.failed(arrival);
      else {
        const timer = this.clock.after(REASSEMBLY_TIMEOUT_MS, () => this.abandon(key));
        this.open.set(key, { parts: [arrival], timer, remaining });
      }
      return undefined;
    }
    const reassembly = this.open.get(key);
    if (!reassembly) this.failed(arrival);
    else if (remaining !== --reassembly.remaining) this.abandon(key);
    else if (reassembly.parts.push(arrival) && remaining === 0) {
      const { parts } = reassembly;
      this.forget(key);
      return {
        message: { ...parts[0].message, data: Buffer.concat(parts.map((part) => part.message.data)) },
        route: arrival.route,
        frames: parts.flatMap((part) => part.frames),
      };
    }
    return undefined;
  }

  clear(): void {
    for (const key of this.open.keys()) this.forget(key);
  }

  private abandon(key: string): void {
    const first = this.open.get(key)?.parts[0];
    this.forget(key);
    if (first) this.failed(first);
  }

  private forget(key: string): void {
    this.open.get(key)?.timer.cancel();
    this.open.delete(key);
  }
}
