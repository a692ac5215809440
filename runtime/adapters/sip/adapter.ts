import { CALLED_PARTY } from '../../api/sip/leg.ts';
import type { Engine } from '../../engine/engine.ts';
import { Slot } from '../../engine/engine-fields.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import { TurnoverMap } from '../../host/turnover-map.ts';
import type { Dialog } from '../../protocols/sip/dialog.ts';
import { addressUri } from '../../protocols/sip/message/address.ts';
import type { SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
import { digitsOf, parseSipUri } from '../../protocols/sip/message/uri.ts';
import type { SipStackUser } from '../../protocols/sip/receiver.ts';
import { SipStack, type SipStackOptions } from '../../protocols/sip/stack.ts';
import type { ServerTransaction } from '../../protocols/sip/transaction/server-transaction.ts';
import { transactionTimeoutMs } from '../../protocols/sip/transaction/timers.ts';
import type { Flow } from '../../protocols/sip/transport/flow.ts';
import { receiveAck, receiveInDialog } from './in-dialog.ts';
import { IncomingLeg } from './incoming-leg.ts';
import type { LiveSipLeg } from './live-sip-leg.ts';
import { ALLOWED_METHODS, familyOf } from './methods.ts';
import { OutgoingLeg } from './outgoing-leg.ts';
import { Routing } from './routing.ts';

export interface SipAdapterOptions extends SipStackOptions {
  readonly nextHop: string | undefined;
  readonly aliases: readonly string[];
  readonly keepCallId: boolean;
  readonly noAnswerMs: number;
  readonly maxCallMs: number;
}

const SUPPORTED_SCHEMES = /^(?:sips?|tel|urn):/i;

/** Brings SIP requests to the engine: starts a session for a new one, and finds the leg of one within a dialog. */
export class SipAdapter implements SipStackUser {
  readonly stack: SipStack;
  readonly routing: Routing;
  readonly keepCallId: boolean;
  readonly noAnswerMs: number;
  readonly maxCallMs: number;
  readonly transactionTimeoutMs: number;
  /** By our own tag, which is random, and so names the leg even when both legs of a call share a Call-ID. */
  readonly legsByTag = new TurnoverMap<string, LiveSipLeg>();
  refused = 0;

  constructor(
    private readonly engine: Engine,
    options: SipAdapterOptions,
  ) {
    this.stack = new SipStack(engine.host, options, this);
    const names = options.advertise ? [options.advertise, ...options.aliases] : options.aliases;
    this.routing = new Routing(this.stack.locals, names, options.nextHop);
    this.keepCallId = options.keepCallId;
    this.noAnswerMs = options.noAnswerMs;
    this.maxCallMs = options.maxCallMs;
    this.transactionTimeoutMs = transactionTimeoutMs(this.stack.timers);
  }

  get localUri(): string {
    return this.stack.locals[0]?.uri ?? '';
  }

  createLeg(session: LiveSession, name: string, request: SipRequest): LiveSipLeg {
    if (session.ended) throw new Error('the session has ended');
    const leg = new OutgoingLeg(this, session, name, request);
    leg.enqueue(request);
    return leg;
  }

  /** Requests no longer reach the leg, unless they are in the dialog that it keeps. */
  forget(leg: LiveSipLeg, kept?: Dialog): void {
    if (leg instanceof OutgoingLeg && leg.localTag) this.legsByTag.delete(leg.localTag);
    else for (const dialog of leg.dialogs) if (dialog !== kept) this.legsByTag.delete(dialog.localTag ?? '');
  }

  admits(flow: Flow, request?: SipRequest): boolean {
    if (this.engine.admits(flow.remote.address) || (request && this.mustBeServed(request))) return true;
    this.refused++;
    return false;
  }

  request(transaction: ServerTransaction): void {
    const { request } = transaction;
    const { toTag } = request;
    if (toTag === undefined) return this.startSession(transaction);
    const leg = this.legsByTag.get(toTag);
    const dialog =
      leg && (dialogOf(leg, request, toTag) ?? (leg instanceof OutgoingLeg && leg.dialogFromNotify(request)));
    if (leg && dialog) receiveInDialog(leg, transaction, dialog);
    else transaction.respond(request.createResponse(481));
  }

  ack(request: SipRequest, bytes: Buffer, flow: Flow): void {
    const toTag = request.toTag ?? '';
    const leg = this.legsByTag.get(toTag);
    const dialog = leg && dialogOf(leg, request, toTag);
    if (leg && dialog) receiveAck(leg, request, dialog, bytes, flow);
  }

  failed(error: unknown): void {
    if (this.engine.shouldLogFailureOf('sip'))
      this.engine.log.error({ err: error }, 'a SIP message could not be handled');
  }

  private startSession(transaction: ServerTransaction): void {
    const { request } = transaction;
    const ownRoute = this.routing.takeOwnRoute(request);
    const answer = this.answerWithoutSession(request);
    if (answer) {
      transaction.respond(answer);
      return;
    }
    if (request.method === 'INVITE') transaction.respond(request.createResponse(100));
    const session = this.engine.createSession({
      family: familyOf(request.method),
      sessionType: 'sipcall',
      callingNumber: callingNumberOf(request),
      calledNumber: digitsOf(request.method === 'REGISTER' ? request.toUri : request.uri),
    });
    session.values[Slot.SipMethod] = request.method;
    const caller = new IncomingLeg(this, session, transaction);
    caller.ownRoute = ownRoute;
    caller.link(new OutgoingLeg(this, session, CALLED_PARTY, request.copy(), true));
    caller.post(request, transaction, true);
  }

  private answerWithoutSession(request: SipRequest): SipResponse | undefined {
    const { method } = request;
    if (method === 'BYE' || method === 'PRACK' || method === 'UPDATE') return request.createResponse(481);
    if (!SUPPORTED_SCHEMES.test(request.uri)) return request.createResponse(416);
    if (method !== 'OPTIONS' || !this.isPing(request)) return undefined;
    return request.createResponse(200).add('Allow', ALLOWED_METHODS).add('Accept', '*/*').add('Supported', '100rel');
  }

  /** A reply may be what a session in progress waits for, and no limit turns an emergency call away (RFC 5031). */
  private mustBeServed(request: SipRequest): boolean {
    if (request.has('In-Reply-To') && this.engine.correlations.size > 0) return true;
    return !this.engine.refusal && request.uri.startsWith('urn:service:sos');
  }

  /** An OPTIONS for a user further on asks what that user can do (RFC 3261 §11), so it is relayed. */
  private isPing(request: SipRequest): boolean {
    if (Number(request.get('Max-Forwards')) === 0) return true;
    const uri = parseSipUri(request.uri);
    return !request.has('Route') && uri !== undefined && (uri.user === undefined || this.routing.isOwn(uri));
  }
}

function dialogOf(leg: LiveSipLeg, request: SipRequest, toTag: string): Dialog | undefined {
  const { fromTag, callId } = request;
  return leg.dialogs.find(
    (dialog) => dialog.localTag === toTag && dialog.remoteTag === fromTag && dialog.callId === callId,
  );
}

function callingNumberOf(request: SipRequest): string | undefined {
  for (const identity of request.list('P-Asserted-Identity')) {
    const digits = digitsOf(addressUri(identity) ?? '');
    if (digits) return digits;
  }
  return digitsOf(request.fromUri);
}
