import { withTag } from './message/address.ts';
import type { SipRequest } from './message/message.ts';
import { skimRequest } from './message/skim.ts';
import { parseVia, withSource } from './message/via.ts';
import type { SipStack } from './stack.ts';
import { keyOfBranch } from './transaction/matching.ts';
import { type Flow, replyPortOf } from './transport/flow.ts';

export interface GateUser {
  /**
   * Whether there is room for a request outside a dialog. If not it gets a 503, and nothing is kept of it. Without
   * `request`, it is neither a reply nor for a service URN.
   */
  admits?(flow: Flow, request?: SipRequest): boolean;
}

/** Turns new requests away, statelessly (RFC 3261 §8.2.7). Refusals come in runs, so after one it looks before parsing. */
export class Gate {
  private isRefusing = false;

  constructor(
    private readonly stack: SipStack,
    private readonly user: GateUser,
  ) {}

  judgeUnparsed(bytes: Buffer, flow: Flow): 'admitted' | 'refused' | 'undecided' {
    const request = this.isRefusing ? skimRequest(bytes) : undefined;
    const via = request && parseVia(request.topVia);
    const key = via && keyOfBranch(via, request.method);
    const { servers, finishedServers, statistics, host } = this.stack;
    if (!key || servers.has(key) || finishedServers.get(key)) return 'undecided';
    if (this.admits(flow)) return 'admitted';
    statistics.requestsReceived++;
    const response =
      `SIP/2.0 503 Service Unavailable\r\nVia: ${withSource(request.topVia, via, flow.remote)}\r\n` +
      `${request.echoedLines}To: ${withTag(request.to, host.random.token())}\r\n` +
      `Retry-After: ${this.retryAfter()}\r\nContent-Length: 0\r\n\r\n`;
    flow.replyFlow(replyPortOf(via, flow)).send(Buffer.from(response, 'latin1'));
    return 'refused';
  }

  /** Answers the request if it is refused. */
  judge(request: SipRequest, flow: Flow, replyPort: number): 'admitted' | 'refused' {
    if (this.admits(flow, request)) return 'admitted';
    const response = request.createResponse(503).add('Retry-After', String(this.retryAfter()));
    response.set('To', withTag(request.get('To') ?? '', this.stack.host.random.token()));
    flow.replyFlow(replyPort).send(response.toBuffer());
    return 'refused';
  }

  private admits(flow: Flow, request?: SipRequest): boolean {
    this.isRefusing = this.user.admits?.(flow, request) === false;
    return !this.isRefusing;
  }

  /** Spread out, so that senders do not all come back at once. */
  private retryAfter(): number {
    return 1 + this.stack.host.random.integer(4);
  }
}
