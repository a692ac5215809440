import type { SipMessage, SipRequest, SipResponse } from '../../protocols/sip/message/message.ts';
import type { SipUri } from '../../protocols/sip/message/uri.ts';
import type { Leg } from '../leg.ts';
import type { Session } from '../session.ts';

/**
 * `initial`: nothing is sent yet. `early`: the initial request has no final response.
 * `confirmed`: a dialog is up. `terminated`: only closing exchanges are left.
 */
export type SipLegState = 'initial' | 'early' | 'confirmed' | 'terminated';

/**
 * A SIP transaction, and the dialog that it may start. As it sends a message, the leg fills in Via, tags, Call-ID,
 * CSeq, its Contact and, within a dialog, the Request-URI and Route.
 *
 * What no feature relays or answers, the leg deals with after the event: it acknowledges a 2xx or a reliable 18x,
 * and answers a request within a dialog. The initial request stays open until a feature answers it.
 */
export interface SipLeg extends Leg<SipMessage> {
  readonly protocol: 'sip';
  readonly state: SipLegState;
  /** As received, without the gateway's own Route; or, on an outgoing leg, as queued or sent. */
  readonly initialRequest: SipRequest;
  /** The status of the initial request's final response, once that has been sent or received. */
  readonly finalStatus: number | undefined;
  readonly answeredAt: number | undefined;
  /** When a BYE, a CANCEL or a refusal was sent or received. */
  readonly disconnectedAt: number | undefined;
  /** The Route entry that named the gateway, with the parameters that the S-CSCF gave it. */
  readonly ownRoute: SipUri | undefined;
  /** The gateway's URI on this leg. */
  readonly localUri: string;
  /** The last session description that the peer sent, and the last that it was sent. A refused offer does not count. */
  readonly remoteSdp: Buffer | undefined;
  readonly localSdp: Buffer | undefined;
  /** Where an outgoing leg sends its initial request, instead of to the first Route or `sip.nextHop`. */
  nextHop: string | undefined;

  /** Queues a response to the initial request. A final one takes the request's copies out of every queue. */
  respond(status: number, reason?: string): SipResponse;
  /** The same for any open request of this leg. */
  respondTo(request: SipRequest, status: number, reason?: string): SipResponse;
  /** Keeps a request within a dialog open after its event, for a feature to answer or relay later. */
  defer(request: SipRequest): void;
  /** Queues a new request within the dialog. */
  request(method: string): SipRequest;
  /**
   * Queues a re-INVITE that offers `description`, which may be anyone's. From then on the leg numbers the versions of
   * the descriptions that it sends, so that the peer sees one session throughout (RFC 3264 §8).
   */
  reoffer(description: Buffer): SipRequest;
  /**
   * Queues a copy of what arrived on another leg, as the engine does between linked legs. A response answers the request
   * that its own request was copied from, or else `answering`. Gives `undefined` if there is no such open request,
   * or no dialog for a request to go in.
   */
  relay(message: SipMessage, answering?: SipRequest): SipMessage | undefined;
  /** On an incoming leg: pass the initial request on as a proxy that does not Record-Route. */
  proxy(): void;
}

export const CALLING_PARTY = 'callingParty';
export const CALLED_PARTY = 'calledParty';

export function isSipLeg(leg: Leg | undefined): leg is SipLeg {
  return leg?.protocol === 'sip';
}

export function sipLeg(session: Session, name: string): SipLeg | undefined {
  const leg = session.leg(name);
  return isSipLeg(leg) ? leg : undefined;
}
