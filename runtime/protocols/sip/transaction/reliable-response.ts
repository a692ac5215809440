import type { Dialog } from '../dialog.ts';
import type { SipRequest, SipResponse } from '../message/message.ts';
import type { SipStack } from '../stack.ts';
import type { ServerTransaction } from './server-transaction.ts';
import { Retransmission, type Retransmittable, transactionTimeoutMs } from './timers.ts';

export function isReliable(response: SipResponse): boolean {
  return !response.isFinal && response.lists('Require', '100rel');
}

/** The RAck of the PRACK for `response` (RFC 3262 §7.2). */
export function rackFor(response: SipResponse): string {
  return `${Number(response.get('RSeq'))} ${response.sequence} INVITE`;
}

/** A provisional response that is repeated until its PRACK comes (RFC 3262 §3). */
export class ReliableResponse implements Retransmittable {
  private readonly retransmission: Retransmission;

  constructor(
    { host, timers }: SipStack,
    private readonly transaction: ServerTransaction,
    private readonly dialog: Dialog,
    readonly response: SipResponse,
    private readonly bytes: Buffer,
    private readonly onTimeout: () => void,
  ) {
    const never = Number.POSITIVE_INFINITY;
    this.retransmission = new Retransmission(host.clock, this, timers.t1Ms, never, transactionTimeoutMs(timers));
  }

  isAcknowledgedBy(prack: SipRequest): boolean {
    return prack.dialog === this.dialog && prack.get('RAck')?.split(/\s+/).join(' ') === rackFor(this.response);
  }

  stop(): void {
    this.retransmission.stop();
  }

  retransmit(): void {
    if (this.transaction.finalStatus === undefined) this.transaction.send(this.bytes);
    else this.stop();
  }

  timedOut(): void {
    if (this.transaction.finalStatus === undefined) this.onTimeout();
  }
}
