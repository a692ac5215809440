// RFC 9260 6.10, 8 and 9.
import type { Clock, Timer } from '../../../host/host.ts';
import type { Endpoint } from '../../../host/network.ts';
import type { MessagePipe, PipeHandlers } from '../transport/transport.ts';
import type { Agreement } from './handshake.ts';
import {
  type Chunk,
  ChunkType,
  COMMON_HEADER_SIZE,
  chunk,
  DATA_HEADER_SIZE,
  DataFlag,
  MAX_PACKET_SIZE,
  sizeOf,
} from './packet.ts';
import { Receiver } from './receiver.ts';
import { Sender } from './sender.ts';

const SACK_DELAY_MS = 20;
const HEARTBEAT_MS = 5000;
const MAX_UNANSWERED = 8;
const SHUTDOWN_LIMIT_MS = 1000;
const SKIP_IF_UNKNOWN = 0x80;
/** A Heartbeat Info parameter. With one path, there is nothing to tell heartbeats apart by. */
const HEARTBEAT_INFO = Buffer.of(0, 1, 0, 8, 0, 0, 0, 0);

export interface Path {
  readonly local: Endpoint;
  readonly remote: Endpoint;
  /** Sends one packet, to the address that the association was set up with unless another is given. */
  transmit(chunks: readonly Chunk[], to?: Endpoint): void;
  ended(): void;
}

/** An established SCTP association. */
export class SctpPipe implements MessagePipe {
  readonly local: Endpoint;
  readonly remote: Endpoint;
  private state: 'established' | 'shutdownPending' | 'shutdownReceived' | 'shuttingDown' | 'closed' = 'established';
  private readonly sender: Sender;
  private readonly receiver: Receiver;
  private handlers: PipeHandlers | undefined = undefined;
  private unread: Array<(handlers: PipeHandlers) => void> = [];
  private unacknowledgedPackets = 0;
  private unanswered = 0;
  private willFlush = false;
  private sackTimer: Timer | undefined = undefined;
  /** Paces heartbeats, and then limits the shutdown. */
  private watchdog: Timer;

  constructor(
    readonly agreement: Agreement,
    private readonly path: Path,
    private readonly clock: Clock,
  ) {
    this.local = path.local;
    this.remote = path.remote;
    this.sender = new Sender(agreement, clock, () => this.isAlive() && this.flush());
    this.receiver = new Receiver(agreement.peer.firstTsn, (message) => {
      if (this.handlers) this.handlers.message(message);
      else this.unread.push((handlers) => handlers.message(message));
    });
    this.watchdog = clock.after(HEARTBEAT_MS, () => this.beat());
  }

  get backlog(): number {
    return this.sender.backlog;
  }

  read(handlers: PipeHandlers): void {
    this.handlers = handlers;
    for (const delivery of this.unread.splice(0)) delivery(handlers);
  }

  send(message: Buffer, sls?: number): void {
    if (this.state !== 'established') return;
    this.sender.enqueue(message, sls);
    this.flushSoon();
  }

  close(): void {
    if (this.state === 'established') this.shutDown('shutdownPending');
  }

  abort(cause: string): void {
    if (this.state === 'closed') return;
    this.path.transmit([chunk(ChunkType.ABORT)]);
    this.end(new Error(cause));
  }

  end(error?: Error): void {
    if (this.state === 'closed') return;
    this.state = 'closed';
    this.sender.stop();
    this.sackTimer?.cancel();
    this.watchdog.cancel();
    this.path.ended();
    if (this.handlers) this.handlers.closed(error);
    else this.unread.push((handlers) => handlers.closed(error));
  }

  receive(chunks: readonly Chunk[], from: Endpoint): void {
    let hasData = false;
    for (const each of chunks) {
      if (this.state === 'closed') return;
      if (each.type !== ChunkType.DATA) {
        if (!this.control(each, from)) break;
      } else if (each.value.length <= DATA_HEADER_SIZE) this.abort('the peer sent an empty DATA chunk');
      else {
        hasData = true;
        if (!this.receiver.accept(each) || each.flags & DataFlag.immediate) this.unacknowledgedPackets++;
      }
    }
    if (hasData) this.unacknowledgedPackets++;
    this.flushSoon();
  }

  /** False if the rest of the packet must be dropped. */
  private control({ type, value }: Chunk, from: Endpoint): boolean {
    switch (type) {
      case ChunkType.SACK:
      case ChunkType.SHUTDOWN:
        if (value.length < 4) return false;
        if (this.sender.acknowledge(value)) this.unanswered = 0;
        if (type === ChunkType.SHUTDOWN) this.shutDown('shutdownReceived');
        return true;
      case ChunkType.HEARTBEAT:
        this.path.transmit([chunk(ChunkType.HEARTBEAT_ACK, value)], from);
        return true;
      case ChunkType.HEARTBEAT_ACK:
        this.unanswered = 0;
        return true;
      case ChunkType.ABORT:
        this.end(new Error('the peer aborted the SCTP association'));
        return false;
      case ChunkType.SHUTDOWN_ACK:
      case ChunkType.SHUTDOWN_COMPLETE:
        if (this.state === 'established') return false;
        if (type === ChunkType.SHUTDOWN_ACK) this.path.transmit([chunk(ChunkType.SHUTDOWN_COMPLETE)]);
        this.end();
        return false;
      default:
        return type <= ChunkType.COOKIE_ACK || (type & SKIP_IF_UNKNOWN) !== 0;
    }
  }

  /** What one batch of input gives rise to is bundled. */
  private flushSoon(): void {
    if (this.willFlush) return;
    this.willFlush = true;
    queueMicrotask(() => this.flush());
  }

  private flush(): void {
    this.willFlush = false;
    if (this.state === 'closed') return;
    const chunks = this.sender.take();
    if (this.unacknowledgedPackets > (chunks.length > 0 ? 0 : 1)) chunks.unshift(this.acknowledgement());
    if (this.unacknowledgedPackets > 0) {
      this.sackTimer ??= this.clock.after(SACK_DELAY_MS, () => this.path.transmit([this.acknowledgement()]));
    }
    if (this.backlog === 0 && (this.state === 'shutdownPending' || this.state === 'shutdownReceived')) {
      const cumulative = this.receiver.acknowledgement().value.subarray(0, 4);
      chunks.push(
        this.state === 'shutdownPending' ? chunk(ChunkType.SHUTDOWN, cumulative) : chunk(ChunkType.SHUTDOWN_ACK),
      );
      this.state = 'shuttingDown';
    }
    this.bundle(chunks);
  }

  private bundle(chunks: readonly Chunk[]): void {
    let first = 0;
    let size = COMMON_HEADER_SIZE;
    chunks.forEach((each, index) => {
      size += sizeOf(each);
      if (size <= MAX_PACKET_SIZE) return;
      this.path.transmit(chunks.slice(first, index));
      first = index;
      size = COMMON_HEADER_SIZE + sizeOf(each);
    });
    if (chunks.length > 0) this.path.transmit(chunks.slice(first));
  }

  private acknowledgement(): Chunk {
    this.unacknowledgedPackets = 0;
    this.sackTimer?.cancel();
    this.sackTimer = undefined;
    return this.receiver.acknowledgement();
  }

  private shutDown(state: 'shutdownPending' | 'shutdownReceived'): void {
    if (this.state === 'established') {
      this.watchdog.cancel();
      this.watchdog = this.clock.after(SHUTDOWN_LIMIT_MS, () => this.abort('the SCTP shutdown took too long'));
    }
    this.state = state;
    this.flushSoon();
  }

  private beat(): void {
    if (!this.isAlive()) return;
    this.path.transmit([chunk(ChunkType.HEARTBEAT, HEARTBEAT_INFO)]);
    this.watchdog = this.clock.after(HEARTBEAT_MS, () => this.beat());
  }

  /** Counts one more attempt that the peer must answer, and gives up after too many. */
  private isAlive(): boolean {
    if (this.unanswered++ >= MAX_UNANSWERED) this.abort('the SCTP peer does not answer');
    return this.state !== 'closed';
  }
}
