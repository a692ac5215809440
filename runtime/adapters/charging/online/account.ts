import type { ChargingStep } from '../../../../dsl/points.ts';
import { ACCOUNTS } from '../../../api/charging/accounts.ts';
import type { ChargingEvent, ChargingStatus, CreditRequest, Debit, Reservation } from '../../../api/charging/online.ts';
import type { LiveSession } from '../../../engine/live-session.ts';
import type { DiameterMessage } from '../../../protocols/diameter/codec/message.ts';
import { DiameterResult } from '../../../protocols/diameter/dictionary/commands.ts';

/** A session's running totals, from which its record and the `ChargingManager` conditions are read. */
export class Account implements ChargingStatus {
  readonly subscriber: string;
  readonly serviceIdentifier: number;
  readonly sessionIds: string[] = [];
  answer: DiameterMessage | undefined = undefined;
  resultCode: number | undefined = undefined;
  step: ChargingStep | undefined = undefined;
  isPending = false;
  isFinalGrant = false;
  isDeferred = false;
  error: ChargingStatus['error'] = 'None';
  terminationCause: ChargingStatus['terminationCause'] = undefined;
  requested = 0;
  granted = 0;
  used = 0;
  committed = 0;
  refundRequested = 0;
  refundGranted = 0;
  reservation: Reservation | undefined = undefined;

  private constructor(
    readonly session: LiveSession,
    readonly kind: ChargingStatus['kind'],
    request: CreditRequest,
  ) {
    this.subscriber = request.subscriber;
    this.serviceIdentifier = request.serviceIdentifier;
  }

  static of(session: LiveSession, kind: ChargingStatus['kind'], request: CreditRequest): Account {
    const account = (ACCOUNTS.get(session) as Account | undefined) ?? new Account(session, kind, request);
    ACCOUNTS.set(session, account);
    return account;
  }

  answered(answer: DiameterMessage, resultCode: number | undefined): void {
    // A copy, since the answer is a view of all that the socket read with it, and a call keeps it for long.
    this.answer = this.kind === 'session' ? answer.copy() : answer;
    this.resultCode = resultCode;
  }

  unanswered(error: 'OcsTimeout' | 'OcsCommunicationFailure'): void {
    this.error = error;
    this.resultCode = DiameterResult.UnableToDeliver;
  }

  /** Brings the session to a charging point. */
  announce(step: ChargingStep, source: Debit | Reservation, answer?: DiameterMessage): void {
    if (step !== 'ChargingReauth') this.step = step;
    const event: ChargingEvent = { kind: 'charging', step, source, answer };
    this.session.post(event, step);
  }
}
