import type { SessionEvent } from '../../api/events.ts';
import type { ReleaseCause } from '../../api/leg.ts';
import { isSipRequest } from '../../api/sip/events.ts';
import { CALLING_PARTY } from '../../api/sip/leg.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import { Dialog } from '../../protocols/sip/dialog.ts';
import { withTag } from '../../protocols/sip/message/address.ts';
import type { SipMessage, SipResponse } from '../../protocols/sip/message/message.ts';
import type { ServerTransaction } from '../../protocols/sip/transaction/server-transaction.ts';
import type { SipAdapter } from './adapter.ts';
import { LiveSipLeg } from './live-sip-leg.ts';
import { startsDialog } from './methods.ts';
import { dropCopiesOf, sipLegsOf } from './relaying.ts';
import { followSubscription } from './subscription.ts';

/** A caller that is shown more early dialogs than this gets the further responses in the last of them. */
const MAX_EARLY_DIALOGS = 32;

/** The leg of the party that sent the initial request. */
export class IncomingLeg extends LiveSipLeg {
  /** The early dialog for responses that features make themselves. */
  private ownDialog: Dialog | undefined = undefined;

  constructor(adapter: SipAdapter, session: LiveSession, transaction: ServerTransaction) {
    super(adapter, session, CALLING_PARTY, 'incoming', transaction.request);
    this.state = 'early';
    this.flow = transaction.flow;
    this.server.add(transaction);
  }

  proxy(): void {
    const { linked } = this;
    if (!(linked instanceof LiveSipLeg && linked.state === 'initial'))
      throw new Error('the request has been sent on already');
    this.detaching = true;
  }

  /** The caller gets its 487 at once, whatever the session is doing. */
  override cancelled(cancel: ServerTransaction, invite: ServerTransaction): void {
    if (!this.isInitial(invite.request)) return super.cancelled(cancel, invite);
    this.trace('in', cancel.request, cancel.bytes, cancel.flow);
    if (cancel.lastResponse) this.trace('out', cancel.request.createResponse(200), cancel.lastResponse, cancel.flow);
    this.answer(invite, invite.request.createResponse(487));
    dropCopiesOf(this.session, invite.request);
    const { isWaiting } = this.session;
    this.post(cancel.request);
    if (isWaiting) this.session.interrupt();
  }

  override afterEvent(event: SessionEvent): void {
    super.afterEvent(event);
    if (!isSipRequest(event, 'CANCEL') || this.state !== 'terminated') return;
    for (const leg of sipLegsOf(this.session)) if (leg.initialRequest.origin === this.initialRequest) leg.release();
  }

  override flush(): void {
    super.flush();
    if (this.state !== 'early' || this.guard) return;
    // While the request is on its way on a linked leg, that leg's timers bound the wait.
    if (this.linked instanceof LiveSipLeg && this.linked.state === 'early') return;
    const { noAnswerMs, transactionTimeoutMs } = this.adapter;
    this.guardFor(transactionTimeoutMs + (this.initialRequest.method === 'INVITE' ? noAnswerMs : 0));
  }

  protected override transmit(message: SipMessage): void {
    if (!message.isRequest && this.isInitial(message.request)) {
      const transaction = this.server.unanswered(this.initialRequest);
      if (transaction) this.answer(transaction, message);
      return;
    }
    // RFC 6665 §4.1.2.4: a NOTIFY may overtake the 2xx.
    if (message.method === 'NOTIFY' && this.state === 'early') message.dialog = this.dialogFor(message.origin?.dialog);
    super.transmit(message);
  }

  protected override hangUp(cause: ReleaseCause): void {
    const transaction = this.server.unanswered(this.initialRequest);
    const { status: given = 0 } = cause;
    const status = Number.isInteger(given) && given >= 300 && given <= 699 ? given : cause.failed ? 500 : 480;
    if (transaction) this.answer(transaction, this.initialRequest.createResponse(status, cause.reason));
    super.hangUp(cause);
  }

  private answer(transaction: ServerTransaction, response: SipResponse): void {
    const { status, origin } = response;
    const isProxied = this.detaching && origin !== undefined && !origin.synthetic;
    const isInDialog = !isProxied && status > 100 && status < 300 && startsDialog(this.initialRequest.method);
    const dialog = isInDialog ? this.dialogFor(origin?.dialog) : undefined;
    if (isProxied) response.set('To', origin.getAll('To')).set('Record-Route', origin.getAll('Record-Route'));
    if (dialog) {
      // RFC 3261 §12.1.1.
      response.set('To', dialog.local).set('Record-Route', this.initialRequest.getAll('Record-Route'));
      transaction.localTag = dialog.localTag;
    }
    this.server.send(transaction, response, dialog);
    if (!response.isFinal) return;
    this.finalStatus = status;
    if (dialog && this.state !== 'terminated') {
      this.adapter.forget(this, dialog);
      this.dialogs = [dialog];
      this.setState('confirmed');
      followSubscription(this, response);
    } else {
      this.server.acknowledge();
      this.setState('terminated');
    }
  }

  /** Each early dialog downstream gets one of its own upstream, so that offers and answers never mix. */
  private dialogFor(source: Dialog | undefined): Dialog {
    const known = source ? source.counterpart : this.ownDialog;
    if (this.hasDialog(known)) return known;
    const last = this.dialogs.at(-1);
    if (last && this.dialogs.length >= MAX_EARLY_DIALOGS) return last;
    const tag = this.session.random.token();
    const dialog = Dialog.asServer(this.initialRequest, withTag(this.initialRequest.get('To') ?? '', tag));
    dialog.counterpart = source;
    if (source) source.counterpart = dialog;
    else this.ownDialog = dialog;
    this.dialogs = [...this.dialogs, dialog];
    this.adapter.legsByTag.set(tag, this);
    return dialog;
  }
}
