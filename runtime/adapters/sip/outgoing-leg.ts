import type { LiveSession } from '../../engine/live-session.ts';
import { Dialog, INITIAL_MAX_FORWARDS } from '../../protocols/sip/dialog.ts';
import { withTag } from '../../protocols/sip/message/address.ts';
import type { SipMessage, SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
import type { ClientTransaction } from '../../protocols/sip/transaction/client-transaction.ts';
import type { SipAdapter } from './adapter.ts';
import { isRepeated } from './in-dialog.ts';
import { LiveSipLeg } from './live-sip-leg.ts';
import { contactParametersOf, startsDialog } from './methods.ts';
import { followSubscription } from './subscription.ts';

const MAX_EARLY_DIALOGS = 32;

/** A leg on which the gateway sends the initial request. */
export class OutgoingLeg extends LiveSipLeg {
  localTag: string | undefined = undefined;
  private isProxied = false;

  /** With `isDefaultRelay`, the engine made the leg rather than a feature, and queues `request` when the event starts. */
  constructor(
    adapter: SipAdapter,
    session: LiveSession,
    name: string,
    request: SipRequest,
    private readonly isDefaultRelay = false,
  ) {
    super(adapter, session, name, 'outgoing', request);
  }

  proxy(): void {
    throw new Error('only an incoming leg can be proxied');
  }

  override flush(): void {
    // The caller has gone while its INVITE was held back.
    if (this.state === 'initial' && this.linked?.ended && this.initialRequest.method === 'INVITE') this.release();
    if (
      this.state === 'initial' &&
      this.releasing &&
      (this.isDefaultRelay || startsDialog(this.initialRequest.method))
    ) {
      this.queue.length = 0;
    }
    if (this.state === 'initial' && this.queue.length === 0) {
      this.unlink();
      this.finish();
    } else {
      super.flush();
    }
  }

  /** The dialog for a NOTIFY that has overtaken the 2xx to our SUBSCRIBE. */
  dialogFromNotify(notify: SipRequest): Dialog | undefined {
    const { method, callId } = this.initialRequest;
    if (this.state !== 'early' || method === 'INVITE' || notify.method !== 'NOTIFY' || notify.callId !== callId)
      return undefined;
    return this.dialogs.length === 0 ? this.addDialog(Dialog.fromNotify(notify, this.initialRequest)) : undefined;
  }

  override response(response: SipResponse, transaction: ClientTransaction): void {
    if (!this.isInitial(transaction.request)) return super.response(response, transaction);
    this.flow = transaction.flow;
    const { method } = this.initialRequest;
    const isInDialog = !this.isProxied && startsDialog(method) && response.status < 300;
    const dialog = isInDialog ? this.dialogOf(response) : undefined;
    response.dialog = dialog;
    if (response.isFinal) this.complete(response, transaction, dialog);
    else if (dialog && isRepeated(response, dialog)) return;
    // Timer C of RFC 3261 §16.7 starts again with each provisional response.
    else if (method === 'INVITE') this.guardFor(this.adapter.noAnswerMs);
    this.post(response);
  }

  protected override copyRequest(request: SipRequest): SipRequest | undefined {
    const isAwaited = this.isDefaultRelay && this.state === 'initial' && request === this.initialRequest.origin;
    return isAwaited ? this.initialRequest : super.copyRequest(request);
  }

  protected override transmit(message: SipMessage): void {
    if (this.state !== 'initial') return super.transmit(message);
    if (!message.isRequest) throw new Error(`the leg ${this.name} has no request to answer`);
    const nextHop = this.nextHop ?? this.adapter.routing.nextHopFor(message);
    this.initialRequest = message;
    this.isProxied = this.linked?.detaching === true && message.origin !== undefined;
    this.state = 'early';
    if (!nextHop) return this.failLocally(404);
    const hops = message.origin
      ? Number(message.get('Max-Forwards') ?? INITIAL_MAX_FORWARDS) - 1
      : INITIAL_MAX_FORWARDS;
    if (hops < 0) return this.failLocally(483);
    message.set('Max-Forwards', String(hops));
    if (this.isProxied) this.restorePath(message);
    else this.makeOurOwn(message);
    const hasContact = !this.isProxied && startsDialog(message.method);
    this.client.start(message, nextHop, hasContact ? contactParametersOf(message) : undefined);
    if (message.method === 'INVITE') this.guardFor(this.adapter.noAnswerMs);
  }

  protected override expired(): void {
    if (this.state !== 'early') return super.expired();
    this.client.abandonAll();
    this.failLocally(408);
  }

  private failLocally(status: number): void {
    const response = this.initialRequest.createResponse(status);
    response.synthetic = true;
    this.finalStatus = status;
    this.setState('terminated');
    this.post(response);
  }

  private restorePath(request: SipRequest): void {
    const path = request.origin?.headers.filter(({ key }) => key === 'via' || key === 'record-route') ?? [];
    request.headers.unshift(...path);
  }

  private makeOurOwn(request: SipRequest): void {
    const { random } = this.session;
    const { method } = request;
    this.localTag = random.token();
    request.set('From', withTag(request.get('From') ?? `<${this.localUri}>`, this.localTag));
    if (!request.has('To')) request.add('To', `<${request.uri}>`);
    if (!request.has('CSeq')) request.add('CSeq', `1 ${method}`);
    // A registrar orders a device's requests by Call-ID and CSeq (RFC 3261 §10.3).
    const keepsCallId = request.origin ? this.adapter.keepCallId || method === 'REGISTER' : request.has('Call-ID');
    if (!keepsCallId) request.set('Call-ID', random.token() + random.token());
    if (startsDialog(method)) this.adapter.legsByTag.set(this.localTag, this);
  }

  private dialogOf(response: SipResponse): Dialog | undefined {
    const { toTag } = response;
    const known = this.dialogs.find(({ remoteTag }) => remoteTag === toTag);
    if (known && response.isFinal && response.method === 'INVITE') known.confirm(response);
    if (known || (!response.isFinal && (!toTag || this.dialogs.length >= MAX_EARLY_DIALOGS))) return known;
    return this.addDialog(Dialog.asClient(response));
  }

  private addDialog(dialog: Dialog): Dialog {
    this.dialogs = [...this.dialogs, dialog];
    return dialog;
  }

  private complete(response: SipResponse, transaction: ClientTransaction, dialog: Dialog | undefined): void {
    this.finalStatus = response.status;
    this.client.completed(transaction, response);
    if (dialog && this.state !== 'terminated') {
      this.dialogs = [dialog];
      dialog.remoteRSeq = undefined;
      this.setState('confirmed');
      followSubscription(this, response);
      return;
    }
    if (!response.isSuccess) this.client.abandonAll();
    this.setState('terminated');
    const upstream =
      this.linked instanceof LiveSipLeg ? this.linked.server.unanswered(this.initialRequest.origin) : undefined;
    if (this.isProxied && transaction.answered && upstream) {
      transaction.answered.passOn = (repeated) =>
        upstream.send(repeated.set('Via', repeated.list('Via').slice(1)).toBuffer());
    }
  }
}
