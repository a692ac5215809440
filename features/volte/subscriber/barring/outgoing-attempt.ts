import { CALLING_PARTY, isSipRequest, type Session, type SipLeg, type SipRequest, sipLeg } from 'signalbox';
import { normalizedNumberOf } from '../../numbers.ts';
import { urisIn } from '../../rules.ts';
import type { Home } from '../../settings.ts';

/** One of the ways in which the served user makes a call. `leg` is where `request` arrived. */
export interface OutgoingAttempt {
  readonly kind: 'call' | 'referral' | 'diversion';
  readonly target: string;
  readonly request: SipRequest;
  readonly leg: SipLeg;
}

export function outgoingAttempt(
  session: Session,
  isTerminating: boolean,
  divertedTo: string | undefined,
): OutgoingAttempt | undefined {
  const { event } = session;
  const caller = sipLeg(session, CALLING_PARTY);
  if (isSipRequest(event) && (event.leg === caller) !== isTerminating) {
    const { message: request, leg } = event;
    if (request.method === 'REFER')
      return { kind: 'referral', target: urisIn(request, 'Refer-To')[0] ?? '', request, leg };
    if (request.method === 'INVITE' && !request.toTag) return { kind: 'call', target: request.uri, request, leg };
  }
  if (divertedTo === undefined || caller?.state !== 'early') return undefined;
  return { kind: 'diversion', target: divertedTo, request: caller.initialRequest, leg: caller };
}

/** For a referral or a diversion: the session's fields describe the call that led to it. */
export function reachOf(target: string, isRoaming: boolean | undefined, home: Home) {
  const number = normalizedNumberOf(target, home) ?? '';
  const isGlobal = number.startsWith('+') && home.countryCode !== undefined;
  const isForeign = isGlobal && !number.startsWith(`+${home.countryCode}`);
  return { international: isForeign || (isGlobal && isRoaming), 'international-exHC': isForeign };
}
