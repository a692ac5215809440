import type { ChargingStep } from '../../../dsl/points.ts';
import type { Avps, AvpValue } from '../../protocols/diameter/codec/avps.ts';
import type { DiameterMessage } from '../../protocols/diameter/codec/message.ts';
import type { SessionEvent } from '../events.ts';
import { defineService } from '../service.ts';
import type { Session } from '../session.ts';
import { ACCOUNTS } from './accounts.ts';

export interface CreditRequest {
  /** Digits, or a SIP or tel URI. */
  readonly subscriber: string;
  readonly serviceContextId: string;
  readonly serviceIdentifier: number;
  readonly ratingGroup?: number | undefined;
  /** Events for a debit, and seconds for a reservation. */
  readonly units: number;
  /** Goes at the end of the Session-Id: by convention the SIP Call-ID. */
  readonly label?: string | undefined;
  /** Instead of `charging.realm`. */
  readonly realm?: string | undefined;
  /** The rest of each request, such as Service-Information. */
  describe(type: AvpValue<'CC-Request-Type'>): Avps;
}

/** The first call of `keep` or `refund` decides. A debit that has had neither when its session ends is refunded. */
export interface Debit {
  /** The service was given. If the charging server has not answered, the debit is made when it can be. */
  keep(): void;
  /**
   * The service was not given: whatever the server has taken, or turns out to have taken, is given back once.
   * The promise waits for that up to `charging.timeoutMs`, and never rejects.
   */
  refund(): Promise<void>;
}

/** A credit-control session. It asks for more time by itself, when the grant is used up or no longer valid. */
export interface Reservation {
  /** Time counts from `at` until `stopUsing`. */
  startUsing(at: number): void;
  stopUsing(at: number): void;
  readonly isInUse: boolean;
  /** How much of the grant is left. */
  readonly remainingMs: number;
  /** Reports what was used and asks again, unless a request is on its way. */
  reauthorise(): void;
  /** Reports the rest, as the session's end does anyway. The promise waits up to `charging.timeoutMs`, and never rejects. */
  terminate(): Promise<void>;
}

/** Answers arrive as a `ChargingEvent` at the charging points, and the session stays alive for them. */
export interface OnlineCharging {
  debit(request: CreditRequest): Debit;
  reserve(request: CreditRequest): Reservation;
}

export const Charging = defineService<OnlineCharging>({
  name: 'charging',
  summary: 'Online charging over Diameter Ro.',
});

export interface ChargingEvent extends SessionEvent {
  readonly kind: 'charging';
  readonly step: ChargingStep;
  readonly source: Debit | Reservation;
  /** Unset when none came, when the final units ran out, and for the server's own requests. */
  readonly answer: DiameterMessage | undefined;
}

export function isChargingEvent(event: SessionEvent): event is ChargingEvent {
  return event.kind === 'charging';
}

/** What online charging has done in a session so far. Units are those of the `CreditRequest`. */
export interface ChargingStatus {
  readonly kind: 'event' | 'session';
  readonly subscriber: string;
  readonly serviceIdentifier: number;
  readonly sessionIds: readonly string[];
  readonly answer: DiameterMessage | undefined;
  readonly resultCode: number | undefined;
  /** The last charging point that an answer, or the lack of one, brought the session to. */
  readonly step: ChargingStep | undefined;
  readonly isPending: boolean;
  readonly isFinalGrant: boolean;
  /** A request met a passing error, and is settled with the server after the session if need be. */
  readonly isDeferred: boolean;
  readonly error: AvpValue<'OC-Sentinel-Error'>;
  readonly terminationCause: AvpValue<'OC-OCS-Session-Termination-Cause'> | undefined;
  readonly requested: number;
  readonly granted: number;
  /** Reported as used, and of that, what the server has confirmed. */
  readonly used: number;
  readonly committed: number;
  readonly refundRequested: number;
  readonly refundGranted: number;
  readonly reservation: Reservation | undefined;
}

/** Unset until the session has asked for credit. */
export function chargingStatus(session: Session): ChargingStatus | undefined {
  return ACCOUNTS.get(session);
}
