// RFC 9260 5, 8.4 and 8.5.
import type { Host, Timer } from '../../../host/host.ts';
import type { DatagramSocket, Endpoint } from '../../../host/network.ts';
import { type Agreement, Cookies, cookieIn, newOffer, type Offer, readOffer, writeOffer } from './handshake.ts';
import { type Chunk, ChunkType, chunk, decodePacket, encodePacket, type Packet, TAG_REFLECTED } from './packet.ts';
import { SctpPipe } from './sctp-pipe.ts';

const INIT_INTERVAL_MS = 1000;
const MAX_INIT_ATTEMPTS = 3;
const NEVER_ANSWERED: readonly number[] = [
  ChunkType.ABORT,
  ChunkType.SHUTDOWN_COMPLETE,
  ChunkType.COOKIE_ACK,
  ChunkType.ERROR,
];

/** Where a peer's packets travel to, and the SCTP port inside them. */
export interface SctpPeer {
  readonly carrier: Endpoint;
  readonly port: number;
}

interface Attempt {
  readonly to: SctpPeer;
  readonly own: Offer;
  readonly failed: (error: Error) => void;
  peer?: Offer;
  timer?: Timer;
}

const nameOf = ({ carrier, port }: SctpPeer): string => `${carrier.address} ${port}`;

/** One SCTP port: it sets associations up, and brings each packet to its own. */
export class SctpEndpoint {
  socket: DatagramSocket | undefined = undefined;
  private readonly pipes = new Map<number, SctpPipe>();
  private readonly cookies: Cookies;
  private attempt: Attempt | undefined = undefined;
  private target = '';

  constructor(
    private readonly host: Host,
    readonly local: Endpoint,
    private readonly role: 'connect' | 'listen',
    private readonly established: (pipe: SctpPipe) => void,
  ) {
    this.cookies = new Cookies(host);
  }

  connect(to: SctpPeer, failed: (error: Error) => void): void {
    this.target = nameOf(to);
    this.attempt = { to, own: newOffer(this.host), failed };
    this.insist(this.attempt, 0, chunk(ChunkType.INIT, writeOffer(this.attempt.own)));
  }

  async close(): Promise<void> {
    this.attempt?.timer?.cancel();
    this.attempt = undefined;
    for (const pipe of this.pipes.values()) pipe.abort('the link was closed');
    // A datagram is sent a moment after it is handed over, and the last ones say goodbye.
    await new Promise<void>((resolve) => this.host.clock.after(1, resolve));
    await this.socket?.close();
  }

  receive(bytes: Buffer, carrier: Endpoint): void {
    const packet = decodePacket(bytes);
    const first = packet?.chunks[0];
    if (!packet || !first || packet.destinationPort !== this.local.port) return;
    const from = { carrier, port: packet.sourcePort };
    if (first.type === ChunkType.INIT) return this.answerInit(packet, first, from);
    if (first.type === ChunkType.COOKIE_ECHO && !this.acceptCookie(packet, first, from)) return;
    if (this.attempt?.own.tag === packet.tag && !this.advance(this.attempt, first)) return;
    // A peer with several addresses may send from any of them, so the tag alone tells the association.
    const isEnd = first.type === ChunkType.ABORT || first.type === ChunkType.SHUTDOWN_COMPLETE;
    const pipe =
      isEnd && first.flags & TAG_REFLECTED
        ? [...this.pipes.values()].find(({ agreement }) => agreement.peer.tag === packet.tag)
        : this.pipes.get(packet.tag);
    if (pipe?.remote.port === from.port) pipe.receive(packet.chunks, carrier);
    else if (this.isFor(from) && !packet.chunks.some(({ type }) => NEVER_ANSWERED.includes(type))) {
      const type = first.type === ChunkType.SHUTDOWN_ACK ? ChunkType.SHUTDOWN_COMPLETE : ChunkType.ABORT;
      this.transmit(from, packet.tag, [chunk(type, undefined, TAG_REFLECTED)]);
    }
  }

  /** Over IP, links that connect from one port hear each other's packets, and must leave them alone. */
  private isFor(from: SctpPeer): boolean {
    return this.role === 'listen' || nameOf(from) === this.target;
  }

  /** When both sides connect at once, this side's answer repeats its own INIT (5.2.1). */
  private answerInit({ tag, chunks }: Packet, init: Chunk, from: SctpPeer): void {
    const peer = readOffer(init.value);
    const isExpected = this.isFor(from) && (this.role === 'listen' || this.attempt);
    if (!peer || tag !== 0 || chunks.length > 1 || !isExpected) return;
    const own = this.attempt?.own ?? newOffer(this.host);
    const cookie = this.cookies.bake(own, peer, nameOf(from));
    this.transmit(from, peer.tag, [chunk(ChunkType.INIT_ACK, writeOffer(own, cookie))]);
  }

  private acceptCookie({ tag }: Packet, echo: Chunk, from: SctpPeer): boolean {
    const agreement = this.cookies.open(echo.value, nameOf(from));
    if (agreement?.own.tag !== tag) return false;
    const earlier = [...this.pipes.values()].find(
      ({ remote }) => remote.address === from.carrier.address && remote.port === from.port,
    );
    const isRepeated = this.pipes.has(tag);
    if (!isRepeated && (earlier ? earlier.agreement.at > agreement.at : this.role === 'connect' && !this.attempt)) {
      return false;
    }
    this.transmit(from, agreement.peer.tag, [chunk(ChunkType.COOKIE_ACK)]);
    if (isRepeated) return true;
    earlier?.end(new Error('the SCTP peer has restarted'));
    this.establish(agreement, from);
    return true;
  }

  /** True once the association is up. */
  private advance(attempt: Attempt, { type, value }: Chunk): boolean {
    if (type === ChunkType.ABORT) attempt.failed(new Error('the peer refused the SCTP association'));
    if (type === ChunkType.INIT_ACK && !attempt.peer) {
      const [peer, cookie] = [readOffer(value), cookieIn(value)];
      if (!peer || !cookie) return false;
      attempt.peer = peer;
      this.insist(attempt, peer.tag, chunk(ChunkType.COOKIE_ECHO, cookie));
    }
    if (type !== ChunkType.COOKIE_ACK || !attempt.peer) return false;
    this.establish({ own: attempt.own, peer: attempt.peer, at: this.host.clock.now() }, attempt.to);
    return true;
  }

  private insist(attempt: Attempt, tag: number, request: Chunk, count = 0): void {
    attempt.timer?.cancel();
    if (count === MAX_INIT_ATTEMPTS) return attempt.failed(new Error('the SCTP peer does not answer'));
    this.transmit(attempt.to, tag, [request]);
    attempt.timer = this.host.clock.after(INIT_INTERVAL_MS, () => this.insist(attempt, tag, request, count + 1));
  }

  private establish(agreement: Agreement, peer: SctpPeer): void {
    this.attempt?.timer?.cancel();
    this.attempt = undefined;
    const path = {
      local: this.local,
      remote: { address: peer.carrier.address, port: peer.port },
      transmit: (chunks: readonly Chunk[], carrier?: Endpoint) =>
        this.transmit(carrier ? { ...peer, carrier } : peer, agreement.peer.tag, chunks),
      ended: () => {
        this.pipes.delete(agreement.own.tag);
        if (this.role === 'connect') void this.close();
      },
    };
    const pipe = new SctpPipe(agreement, path, this.host.clock);
    this.pipes.set(agreement.own.tag, pipe);
    this.established(pipe);
  }

  private transmit({ carrier, port }: SctpPeer, tag: number, chunks: readonly Chunk[]): void {
    this.socket?.send(encodePacket({ sourcePort: this.local.port, destinationPort: port, tag, chunks }), carrier);
  }
}
