import type { SessionEvent } from '../../api/events.ts';
import type { ReleaseCause } from '../../api/leg.ts';
import type { SipLeg, SipLegState } from '../../api/sip/leg.ts';
import { Slot } from '../../engine/engine-fields.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import type { Timer } from '../../host/host.ts';
import { succeeding } from '../../protocols/sdp/succession.ts';
import type { Dialog } from '../../protocols/sip/dialog.ts';
import { summariseSip } from '../../protocols/sip/message/describe.ts';
import { type SipMessage, SipRequest, type SipResponse } from '../../protocols/sip/message/message.ts';
import type { Tap } from '../../protocols/sip/transaction/answered-invite.ts';
import type { ClientTransaction, ClientTransactionUser } from '../../protocols/sip/transaction/client-transaction.ts';
import { rackFor } from '../../protocols/sip/transaction/reliable-response.ts';
import type { ServerTransaction, ServerTransactionUser } from '../../protocols/sip/transaction/server-transaction.ts';
import type { Flow } from '../../protocols/sip/transport/flow.ts';
import type { SipAdapter } from './adapter.ts';
import { ClientSide } from './client-side.ts';
import { settleRequest, settleResponse } from './duties.ts';
import { LiveSipEvent } from './event.ts';
import { closeDialog, receiveInDialogResponse, transmitInDialog } from './in-dialog.ts';
import { dropCopiesOf, isFinalResponseTo, prackedResponses } from './relaying.ts';
import { carriesSdp, RememberingLeg } from './remembering-leg.ts';
import { ServerSide } from './server-side.ts';

/** A call that has had no event for this long is packed. Shorter calls are spared the work. */
const IDLE_MS = 2000;

/** What incoming and outgoing SIP legs share: their face to features, and their place in a session's events. */
export abstract class LiveSipLeg
  extends RememberingLeg
  implements SipLeg, ServerTransactionUser, ClientTransactionUser
{
  readonly protocol = 'sip';
  readonly server = new ServerSide(this);
  readonly client = new ClientSide(this);
  state: SipLegState = 'initial';
  finalStatus: number | undefined = undefined;
  answeredAt: number | undefined = undefined;
  disconnectedAt: number | undefined = undefined;
  nextHop: string | undefined = undefined;
  flow: Flow | undefined = undefined;
  /** Early dialogs, oldest first, until one is confirmed; then only that. */
  dialogs: readonly Dialog[] = [];
  /** RFC 3261 §15: a BYE waits until our 2xx has its ACK. */
  heldBye: SipRequest | undefined = undefined;
  private numbersSdp = false;
  private pendingEvents = 0;
  private deferred: SipRequest | undefined = undefined;
  protected guard: Timer | undefined = undefined;
  /** The guard is set for the end of the call, and not for packing it. */
  private isPacked = false;

  constructor(
    readonly adapter: SipAdapter,
    session: LiveSession,
    name: string,
    direction: 'incoming' | 'outgoing',
    initialRequest: SipRequest,
  ) {
    super(session, name, direction, initialRequest);
  }

  abstract proxy(): void;

  get localUri(): string {
    return this.flow?.local.uri ?? this.adapter.localUri;
  }

  get tap(): Tap | undefined {
    return this.session.observer && ((direction, message, bytes, flow) => this.trace(direction, message, bytes, flow));
  }

  respond(status: number, reason?: string): SipResponse {
    return this.respondTo(this.initialRequest, status, reason);
  }

  respondTo(request: SipRequest, status: number, reason?: string): SipResponse {
    if (!this.server.unanswered(request))
      throw new Error(`the leg ${this.name} has no open ${request.method} to answer`);
    if (!Number.isInteger(status) || status < 100 || status > 699)
      throw new RangeError(`${status} is not a SIP status`);
    const response = request.createResponse(status, reason);
    if (response.isFinal) {
      dropCopiesOf(this.session, request);
      for (const earlier of this.queue.filter((queued) => isFinalResponseTo(request, queued))) this.drop(earlier);
    }
    this.enqueue(response);
    return response;
  }

  defer(request: SipRequest): void {
    this.deferred = request;
  }

  request(method: string): SipRequest {
    const request = new SipRequest(method);
    this.enqueue(request);
    return request;
  }

  reoffer(description: Buffer): SipRequest {
    this.numbersSdp = true;
    return this.request('INVITE').setBody('application/sdp', description);
  }

  relay(message: SipMessage, answering?: SipRequest): SipMessage | undefined {
    const copy = message.isRequest ? this.copyRequest(message) : this.copyResponse(message, answering);
    if (copy) this.enqueue(copy);
    return copy;
  }

  hasDialog(dialog: Dialog | undefined): dialog is Dialog {
    return dialog !== undefined && this.dialogs.includes(dialog);
  }

  /** Brings a message to the session. */
  post(message: SipMessage, wire?: LiveSipEvent['wire'], isInitial = false): void {
    this.pendingEvents++;
    this.noteRemoteSdp(message);
    const trigger = isInitial ? 'setup' : message.isRequest ? 'request' : 'response';
    this.session.post(new LiveSipEvent(this, message, wire), trigger);
  }

  override beforeEvent(event: SessionEvent): void {
    if (!(event instanceof LiveSipEvent)) return;
    const { message, wire } = event;
    this.session.values[Slot.EventMethod] = message.method;
    if (!message.isRequest) this.session.values[Slot.EventStatus] = message.status;
    if (wire) this.trace('in', message, wire.bytes, wire.flow);
    event.relayed = this.linked instanceof LiveSipLeg && !this.linked.ended ? this.linked.relay(message) : undefined;
  }

  override afterEvent(event: SessionEvent): void {
    if (!(event instanceof LiveSipEvent)) return;
    const { message } = event;
    this.pendingEvents--;
    if (!message.isRequest) settleResponse(this, message);
    else if (message.method === 'ACK' && this.session.family === 'SipAccess') this.session.family = 'SipMidSession';
    else if (!this.isInitial(message) && message !== this.deferred) settleRequest(this, message);
  }

  override flush(): void {
    super.flush();
    if (this.ended || this.pendingEvents > 0) return;
    if (this.isPacked && this.state === 'confirmed') this.packWhenIdle();
    if (this.state === 'terminated') {
      if (this.client.isIdle && (this.server.isIdle || this.linked?.ended)) this.finish();
    } else if (this.linked?.ended && this.queue.length === 0) {
      const status = this.linked instanceof LiveSipLeg ? this.linked.finalStatus : undefined;
      this.release(status !== undefined && status >= 400 ? { status } : {});
      super.flush();
    }
  }

  override finish(): void {
    this.state = 'terminated';
    this.guard?.cancel();
    this.server.answerPending();
    if (!this.server.awaitsAck) this.adapter.forget(this);
    super.finish();
  }

  /** Releases the leg, and the one linked to it, from outside an event. */
  giveUp(cause: ReleaseCause): void {
    this.linked?.release(cause);
    this.release(cause);
    this.session.nudge();
  }

  /** A leg that its peer has forgotten must not stay for ever. */
  guardFor(durationMs: number): void {
    this.guard?.cancel();
    this.guard = this.adapter.stack.host.clock.after(durationMs, LiveSipLeg.expire, this);
  }

  setState(state: SipLegState): void {
    this.state = state;
    if (state === 'terminated') this.disconnectedAt ??= this.session.now();
    if (state !== 'confirmed') return;
    this.answeredAt ??= this.session.now();
    if (this.initialRequest.method === 'INVITE') this.packWhenIdle();
    else this.guardFor(this.adapter.maxCallMs);
  }

  response(response: SipResponse, transaction: ClientTransaction): void {
    receiveInDialogResponse(this, response, transaction);
  }

  cancelled(cancel: ServerTransaction, _invite: ServerTransaction): void {
    this.post(cancel.request, cancel);
  }

  /** RFC 3261 §13.3.1.4. */
  unacknowledged(transaction: ServerTransaction): void {
    this.server.remove(transaction);
    this.ackArrived();
    if (!this.ended) this.giveUp({ reason: 'No ACK' });
  }

  ackArrived(): void {
    const [bye, dialog] = [this.heldBye, this.dialogs[0]];
    this.heldBye = undefined;
    if (bye && dialog) this.client.sendInDialog(bye, dialog);
    if (!this.ended) return;
    this.client.abandonAll();
    this.adapter.forget(this);
  }

  sent(response: SipResponse, bytes: Buffer, flow: Flow): void {
    this.noteLocalSdp(response);
    this.trace('out', response, bytes, flow);
  }

  trace(direction: 'in' | 'out', message: SipMessage, bytes: Buffer, { local, remote }: Flow): void {
    this.session.observer?.message({
      direction,
      protocol: 'sip',
      party: this.name,
      summary: summariseSip(message),
      bytes,
      target: this.isInitial(message) ? this.nextHop : undefined,
      local,
      remote,
    });
  }

  protected expired(): void {
    this.giveUp({ status: 408 });
  }

  protected transmit(message: SipMessage): void {
    const previous = this.numbersSdp && carriesSdp(message) ? this.localSdp : undefined;
    if (previous) message.body = succeeding(previous, message.body);
    transmitInDialog(this, message);
  }

  protected hangUp(cause: ReleaseCause): void {
    closeDialog(this, cause);
  }

  protected copyRequest(request: SipRequest): SipRequest | undefined {
    const { method } = request;
    if (method === 'CANCEL') return this.client.pending('INVITE') && request.copy();
    if (this.state === 'terminated' || (method === 'BYE' && this.state !== 'confirmed')) return undefined;
    const pracked = method === 'PRACK' ? prackedResponses.get(request) : undefined;
    const counterpart = (method === 'PRACK' ? pracked?.dialog : request.dialog?.counterpart) as Dialog | undefined;
    const isInCounterpart = counterpart !== undefined && this.dialogs.includes(counterpart);
    if (!isInCounterpart && (method === 'PRACK' || (this.state !== 'confirmed' && method !== 'NOTIFY')))
      return undefined;
    const copy = request.copy();
    if (isInCounterpart) copy.dialog = counterpart;
    return pracked ? copy.set('RAck', rackFor(pracked)) : copy;
  }

  private copyResponse(response: SipResponse, answering: SipRequest | undefined): SipResponse | undefined {
    const transaction = this.server.unanswered(response.request?.origin) ?? this.server.unanswered(answering);
    return transaction && response.copyFor(transaction.request);
  }

  private packWhenIdle(): void {
    this.isPacked = false;
    this.guard?.cancel();
    const { stack, maxCallMs } = this.adapter;
    const leftMs = (this.answeredAt ?? 0) + maxCallMs - this.session.now();
    if (leftMs <= IDLE_MS) this.guardFor(Math.max(0, leftMs));
    else this.guard = stack.host.clock.after(IDLE_MS, LiveSipLeg.packIfIdle, this);
  }

  private static packIfIdle(leg: LiveSipLeg): void {
    if (leg.state !== 'confirmed') return leg.guardFor(leg.adapter.maxCallMs);
    if (!leg.server.isIdle || !leg.client.isIdle || leg.pendingEvents > 0) return leg.packWhenIdle();
    leg.pack();
    leg.deferred = undefined;
    for (const dialog of leg.dialogs) dialog.detach();
    leg.guardFor(Math.max(0, (leg.answeredAt ?? 0) + leg.adapter.maxCallMs - leg.session.now()));
    leg.isPacked = true;
  }

  private static expire(leg: LiveSipLeg): void {
    leg.expired();
  }
}
