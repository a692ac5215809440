import type { Clock, Timer } from '../../../host/host.ts';
import type { Connection, Endpoint } from '../../../host/network.ts';
import { MalformedSipError } from '../message/parse.ts';
import type { Flow, LocalAddress, Target, Transport } from './flow.ts';
import { StreamFramer } from './stream-framer.ts';

const PONG = Buffer.from('\r\n');
/** A peer that reads this slowly loses its connection, rather than costing us the memory. */
const MAX_BACKLOG_BYTES = 8 << 20;
const MAX_UNSENT_MESSAGES = 10_000;
/** How long a peer may take over one message. */
const SLOW_MESSAGE_MS = 32_000;

export interface StreamOwner {
  readonly clock: Clock;
  readonly idleTimeoutMs: number;
  received(bytes: Buffer, flow: Flow): void;
  malformed(error: MalformedSipError, flow: Flow): void;
  closed(flow: StreamFlow): void;
  flowTo(target: Target): Flow | undefined;
}

type Sender = Parameters<Flow['send']>[1];

/** A TCP or TLS connection, usable from the moment that we begin to make it. */
export class StreamFlow implements Flow {
  private connection: Connection | undefined = undefined;
  private unsent: [Buffer, Sender][] = [];
  private isClosed = false;
  private lastMessageAt: number;
  private partialSince: number | undefined = undefined;
  private watchdog: Timer | undefined = undefined;

  constructor(
    private readonly owner: StreamOwner,
    readonly key: string,
    readonly transport: Transport,
    readonly local: LocalAddress,
    readonly remote: Endpoint,
  ) {
    this.lastMessageAt = owner.clock.now();
  }

  attach(connection: Connection): void {
    if (this.isClosed) return connection.destroy();
    this.connection = connection;
    const framer = new StreamFramer({
      message: (bytes) => {
        this.partialSince = undefined;
        this.owner.received(bytes, this);
      },
      ping: () => connection.write(PONG),
    });
    connection.read({ data: (bytes) => this.read(framer, bytes), closed: () => this.close() });
    for (const [bytes] of this.unsent.splice(0)) connection.write(bytes);
    this.watch();
  }

  send(bytes: Buffer, sender?: Sender): void {
    if (this.isClosed) return sender?.transportFailed();
    this.lastMessageAt = this.owner.clock.now();
    if (this.connection) this.connection.write(bytes);
    else this.unsent.push([bytes, sender]);
    if ((this.connection?.backlog ?? 0) > MAX_BACKLOG_BYTES || this.unsent.length > MAX_UNSENT_MESSAGES) this.close();
  }

  replyFlow(port: number): Flow {
    if (!this.isClosed) return this;
    return this.owner.flowTo({ transport: this.transport, address: this.remote.address, port }) ?? this;
  }

  /** With `gently`, what has been written still leaves. */
  close(gently = false): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.watchdog?.cancel();
    if (gently) this.connection?.close();
    else this.connection?.destroy();
    this.owner.closed(this);
    for (const [, sender] of this.unsent.splice(0)) sender?.transportFailed();
  }

  private read(framer: StreamFramer, bytes: Buffer): void {
    if (this.isClosed) return;
    try {
      framer.push(bytes);
    } catch (error) {
      if (!(error instanceof MalformedSipError)) throw error;
      this.owner.malformed(error, this);
      return this.close(true);
    }
    this.lastMessageAt = this.owner.clock.now();
    if (framer.isInsideMessage) this.partialSince ??= this.lastMessageAt;
  }

  private watch(): void {
    const { clock, idleTimeoutMs } = this.owner;
    const now = clock.now();
    const isSlow = now - (this.partialSince ?? now) >= SLOW_MESSAGE_MS;
    if (isSlow || now - this.lastMessageAt >= idleTimeoutMs) this.close();
    else this.watchdog = clock.after(Math.min(SLOW_MESSAGE_MS, idleTimeoutMs), () => this.watch());
  }
}
