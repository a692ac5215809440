import type { Dialog } from '../../protocols/sip/dialog.ts';
import type { SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
import type { ClientTransaction } from '../../protocols/sip/transaction/client-transaction.ts';
import type { LiveSipLeg } from './live-sip-leg.ts';
import { contactParametersOf, refreshesTarget } from './methods.ts';

const NAMES_TRANSPORT = /^sips:|;transport=/i;

/** The requests that a leg has sent and not finished with: unanswered, or owing an ACK. */
export class ClientSide {
  private transactions: ClientTransaction[] = [];
  private unacknowledged: { response: SipResponse; transaction: ClientTransaction } | undefined = undefined;

  constructor(private readonly leg: LiveSipLeg) {}

  get isIdle(): boolean {
    return this.transactions.length === 0;
  }

  pending(method: string): ClientTransaction | undefined {
    return this.transactions.find(({ request }) => request.method === method);
  }

  start(request: SipRequest, nextHop: string, contactParameters: string | undefined): void {
    const { leg } = this;
    const transaction = leg.adapter.stack.send(request, nextHop, { user: leg, tap: leg.tap, contactParameters });
    this.transactions.push(transaction);
    leg.noteLocalSdp(request);
  }

  sendInDialog(request: SipRequest, dialog: Dialog): void {
    const hasContact = refreshesTarget(request.method) || request.has('Contact');
    this.start(
      request,
      this.onOwnTransport(dialog.address(request)),
      hasContact ? contactParametersOf(request) : undefined,
    );
  }

  completed(transaction: ClientTransaction, response: SipResponse): void {
    this.transactions = this.transactions.filter((other) => other !== transaction);
    if (response.isSuccess && transaction.answered && response.dialog) {
      this.acknowledge();
      this.unacknowledged = { response, transaction };
    }
  }

  /** Sends the ACK that a 2xx waits for, if one does: the caller's, or else our own. */
  acknowledge(callersAck?: SipRequest): void {
    if (!this.unacknowledged) return;
    const { response, transaction } = this.unacknowledged;
    this.unacknowledged = undefined;
    const ack = callersAck ?? transaction.answered?.ownAck(response);
    if (!ack || !response.dialog) return;
    const nextHop = this.onOwnTransport(response.dialog.address(ack.remove('Contact'), response.sequence));
    this.leg.adapter.stack.sendAck(ack, nextHop, transaction.answered, this.leg.tap);
    this.leg.noteLocalSdp(ack);
  }

  /** The exchanges go on without the leg: an INVITE is cancelled, and hung up if it is answered all the same. */
  abandonAll(reasons?: readonly string[]): void {
    for (const transaction of this.transactions) transaction.abandon(reasons);
    this.transactions = [];
  }

  /** The same, but a BYE of ours that has crossed the peer's still brings its answer. */
  abandonAllButBye(): void {
    const bye = this.pending('BYE');
    this.transactions = this.transactions.filter((other) => other !== bye);
    this.abandonAll();
    if (bye) this.transactions.push(bye);
  }

  /** A peer that came over TCP or TLS often leaves the transport out of its Contact. */
  private onOwnTransport(uri: string): string {
    const transport = this.leg.flow?.transport ?? 'udp';
    return transport === 'udp' || NAMES_TRANSPORT.test(uri) ? uri : uri.replace(/\?|$/, `;transport=${transport}$&`);
  }
}
