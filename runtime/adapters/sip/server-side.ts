import type { Dialog } from '../../protocols/sip/dialog.ts';
import type { SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
import { isReliable, ReliableResponse } from '../../protocols/sip/transaction/reliable-response.ts';
import type { ServerTransaction } from '../../protocols/sip/transaction/server-transaction.ts';
import type { LiveSipLeg } from './live-sip-leg.ts';
import { contactParametersOf, refreshesTarget } from './methods.ts';

/** The requests that a leg has received and not finished with: unanswered, or waiting for an ACK. */
export class ServerSide {
  private transactions: ServerTransaction[] = [];
  private reliables: ReliableResponse[] | undefined = undefined;

  constructor(private readonly leg: LiveSipLeg) {}

  get isIdle(): boolean {
    return this.transactions.length === 0;
  }

  get awaitsAck(): boolean {
    return this.transactions.some(({ finalStatus }) => finalStatus !== undefined);
  }

  add(transaction: ServerTransaction): void {
    transaction.user = this.leg;
    this.transactions.push(transaction);
  }

  remove(transaction: ServerTransaction): void {
    this.transactions = this.transactions.filter((other) => other !== transaction);
  }

  unanswered(request: SipRequest | undefined): ServerTransaction | undefined {
    return this.transactions.find((each) => each.request === request && each.finalStatus === undefined);
  }

  hasUnanswered(method: string): boolean {
    return this.transactions.some(({ request, finalStatus }) => request.method === method && finalStatus === undefined);
  }

  /** `dialog` is the one that the response belongs to, if any. */
  send(transaction: ServerTransaction, response: SipResponse, dialog: Dialog | undefined): void {
    const { method } = transaction.request;
    if (
      dialog &&
      response.status > 100 &&
      response.status < 300 &&
      (refreshesTarget(method) || response.has('Contact'))
    ) {
      response.set('Contact', transaction.flow.local.contact + contactParametersOf(response));
    }
    const isSentReliably =
      dialog && method === 'INVITE' && this.numberIfReliable(transaction.request, response, dialog);
    const bytes = transaction.respond(response);
    this.leg.sent(response, bytes, transaction.flow);
    if (isSentReliably) {
      const giveUp = () => this.leg.giveUp({ status: 504, reason: 'No PRACK' });
      this.reliables ??= [];
      this.reliables.push(new ReliableResponse(this.leg.adapter.stack, transaction, dialog, response, bytes, giveUp));
    }
    if (response.isFinal && !(method === 'INVITE' && response.isSuccess)) this.remove(transaction);
  }

  /** Stops repeating the 2xx with this CSeq, or any 2xx. False if there is none. */
  acknowledge(sequence?: number): boolean {
    const transaction = this.transactions.find(
      ({ request, finalStatus }) => finalStatus !== undefined && (sequence ?? request.sequence) === request.sequence,
    );
    if (!transaction) return false;
    transaction.acknowledged();
    this.remove(transaction);
    return true;
  }

  /** The response that `prack` acknowledges. */
  acknowledgeProvisional(prack: SipRequest): SipResponse | undefined {
    const reliable = this.reliables?.find((each) => each.isAcknowledgedBy(prack));
    reliable?.stop();
    this.reliables = this.reliables?.filter((each) => each !== reliable);
    return reliable?.response;
  }

  /** RFC 3261 §15.1.2: the end of a dialog ends the requests that are pending in it. */
  answerPending(): void {
    for (const reliable of this.reliables ?? []) reliable.stop();
    for (const transaction of this.transactions) {
      const { request, finalStatus } = transaction;
      const isClosing = request.method === 'BYE' || request.method === 'NOTIFY';
      if (finalStatus === undefined) this.send(transaction, request.createResponse(isClosing ? 200 : 487), undefined);
    }
  }

  /** RFC 3262 §3: whether a response is reliable is between this leg and its peer, and so is its RSeq. */
  private numberIfReliable(invite: SipRequest, response: SipResponse, dialog: Dialog): boolean {
    if (response.isFinal || response.status === 100) return false;
    const isWanted = isReliable(response);
    if (!invite.lists('Require', '100rel') && !(isWanted && invite.lists('Supported', '100rel'))) {
      const others = response.list('Require').filter((option) => option.toLowerCase() !== '100rel');
      if (isWanted) response.remove('RSeq').set('Require', others);
      return false;
    }
    if (!isWanted) response.add('Require', '100rel');
    dialog.localRSeq = (dialog.localRSeq ?? this.leg.session.random.integer(2 ** 20)) + 1;
    response.set('RSeq', String(dialog.localRSeq));
    return true;
  }
}
