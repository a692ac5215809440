import {
  decodeRp,
  findBody,
  isInstructionFailure,
  isSipRequest,
  isSipResponse,
  isTimer,
  type RpAck,
  type Session,
  type SipLeg,
  type SipRequest,
  type SipService,
  SMS_CONTENT_TYPE,
} from 'signalbox';
import type { PsFailure } from './mapper.ts';
import { keyOfCallId, keyOfReference, REPORT_LEG } from './report-keys.ts';

const TIMER = 'PSDeliveryFallback';

/** One MESSAGE to a phone, and the wait for the MESSAGE that reports on it. */
export class PsAttempt {
  private readonly leg: SipLeg;
  private readonly keys: readonly string[];

  constructor(
    private readonly session: Session,
    sip: SipService,
    request: SipRequest,
    msisdn: string,
    private readonly reference: number,
    private readonly timeoutMs: number,
  ) {
    const callId = sip.newCallId();
    this.leg = sip.createLeg('phone', request.set('Call-ID', callId));
    this.keys = [keyOfCallId(callId), keyOfReference(msisdn, reference)];
    for (const key of this.keys) session.correlate(key);
    session.startTimer(TIMER, timeoutMs);
  }

  /** The wait for the report starts when the MESSAGE leaves, so holding it for a debit costs the phone no time. */
  suspend(holder: string): void {
    this.leg.suspend(holder);
    this.session.cancelTimer(TIMER);
  }

  resume(holder: string): void {
    const { leg } = this;
    leg.resume(holder);
    if (!leg.suspended && leg.queue.length > 0) this.session.startTimer(TIMER, this.timeoutMs);
  }

  /** How the session's event ends the attempt, if it does. A 200 does not: only an RP-ACK says "delivered". */
  outcome(): RpAck | PsFailure | undefined {
    const { event } = this.session;
    if (isTimer(event, TIMER)) return { reason: 'timeout' };
    if (event.leg?.name === REPORT_LEG && isSipRequest(event)) return this.takeReport(event.leg, event.message);
    if (event.leg !== this.leg) return undefined;
    if (isInstructionFailure(event)) return { reason: 'internal' };
    const status = isSipResponse(event) ? event.message.status : 0;
    return status >= 300 ? { reason: 'response', status } : undefined;
  }

  stop(): void {
    this.session.cancelTimer(TIMER);
    for (const key of this.keys) this.session.uncorrelate(key);
    this.leg.queue.length = 0;
    if (!this.leg.ended) this.leg.release();
  }

  private takeReport(leg: SipLeg, request: SipRequest): RpAck | PsFailure | undefined {
    const report = decodeRp(findBody(request, SMS_CONTENT_TYPE) ?? request.body);
    const isOurs = report.reference === this.reference;
    leg.respond(isOurs ? 202 : 488);
    if (isOurs && report.type === 'RP-ERROR') return { reason: 'report', report };
    return isOurs && report.type === 'RP-ACK' ? report : undefined;
  }
}
