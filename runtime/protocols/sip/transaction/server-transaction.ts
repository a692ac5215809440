import { withTag } from '../message/address.ts';
import type { SipRequest, SipResponse } from '../message/message.ts';
import type { SipStack } from '../stack.ts';
import type { Flow } from '../transport/flow.ts';
import { Retransmission, type Retransmittable, transactionTimeoutMs } from './timers.ts';

export interface ServerTransactionUser {
  /** The CANCEL has had its 200; the INVITE still needs its final response. */
  cancelled(cancel: ServerTransaction, invite: ServerTransaction): void;
  /** The ACK for a 2xx did not come in time. */
  unacknowledged(transaction: ServerTransaction): void;
}

const NO_RESPONSE = Buffer.alloc(0);

/** RFC 3261 §17.2. It also repeats the 2xx to an INVITE until that is acknowledged (§13.3.1.4). */
export class ServerTransaction implements Retransmittable {
  user: ServerTransactionUser | undefined = undefined;
  finalStatus: number | undefined = undefined;
  lastResponse: Buffer | undefined = undefined;
  /** The tag for responses that have none of their own. */
  localTag: string | undefined = undefined;
  private retransmission: Retransmission | undefined = undefined;

  constructor(
    private readonly stack: SipStack,
    private readonly key: string,
    readonly request: SipRequest,
    /** The request as it arrived. */
    readonly bytes: Buffer,
    readonly flow: Flow,
    private readonly replyPort: number,
  ) {}

  /** Sends a response made by `request.createResponse`, and gives its bytes. */
  respond(response: SipResponse): Buffer {
    if (this.finalStatus !== undefined) throw new Error(`the ${this.request.method} has been answered already`);
    if (response.status > 100 && !response.toTag) {
      this.localTag ??= this.stack.host.random.token();
      response.set('To', withTag(response.get('To') ?? '', this.localTag));
    }
    const bytes = response.toBuffer();
    this.lastResponse = bytes;
    this.send(bytes);
    if (response.isFinal) this.complete(response);
    return bytes;
  }

  acknowledged(): void {
    if (!this.retransmission) return;
    this.stop();
    this.retire();
  }

  /** Gives up on a request that its sender has given up on; no 408 is sent (RFC 4320 §4.2). */
  abandon(): void {
    this.finalStatus = 408;
    this.lastResponse = undefined;
    this.stop();
    this.retire();
  }

  stop(): void {
    this.retransmission?.stop();
    this.retransmission = undefined;
  }

  send(bytes: Buffer): void {
    this.flow.replyFlow(this.replyPort).send(bytes);
  }

  retransmit(): void {
    this.stack.statistics.retransmissionsSent++;
    if (this.lastResponse) this.send(this.lastResponse);
  }

  timedOut(): void {
    this.acknowledged();
    if ((this.finalStatus ?? 0) < 300) this.user?.unacknowledged(this);
  }

  private complete(response: SipResponse): void {
    this.finalStatus = response.status;
    // Timer G runs only over UDP, but a 2xx is repeated on any transport, because a later hop may lose it.
    const needsRepeating = this.request.method === 'INVITE' && (response.isSuccess || this.flow.transport === 'udp');
    if (!needsRepeating) return this.retire();
    const { host, timers } = this.stack;
    this.retransmission = new Retransmission(host.clock, this, timers.t1Ms, timers.t2Ms, transactionTimeoutMs(timers));
  }

  private retire(): void {
    const bytes = this.lastResponse;
    // RFC 6026 §7.1: once a 2xx is acknowledged, copies of the INVITE are only absorbed.
    const isAccepted = this.request.method === 'INVITE' && (this.finalStatus ?? 0) < 300;
    this.stack.servers.delete(this.key);
    this.stack.finishedServers.add(this.key, isAccepted || !bytes ? NO_RESPONSE : bytes);
  }
}
