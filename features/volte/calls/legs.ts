import {
  CALLING_PARTY,
  isSipLeg,
  type ReleaseCause,
  type Session,
  type SipLeg,
  type SipRequest,
  type SipResponse,
  sipLeg,
} from 'signalbox';

export const SDP = 'application/sdp';

/** For a timer that matters only while the call lasts. */
export const WHILE_CALL_LASTS = { keepsSessionAlive: false } as const;

/** The caller's leg, while its INVITE has no final response. */
export function waitingCaller(session: Session): SipLeg | undefined {
  const caller = sipLeg(session, CALLING_PARTY);
  const isWaiting = caller?.state === 'early' && caller.initialRequest.method === 'INVITE';
  return isWaiting && !session.ending ? caller : undefined;
}

export function partnerOf(leg: SipLeg | undefined): SipLeg | undefined {
  const partner = leg?.linked;
  return isSipLeg(partner) && !partner.ended ? partner : undefined;
}

/** The legs that carry the caller's request onwards: one, or one for each member of a group. */
export function onwardLegs(session: Session): SipLeg[] {
  return session.legs.filter(
    (leg): leg is SipLeg => isSipLeg(leg) && leg.initialRequest.origin !== undefined && !leg.releasing,
  );
}

export function unsentRequests(session: Session): SipRequest[] {
  return onwardLegs(session)
    .filter(({ state }) => state === 'initial')
    .map(({ initialRequest }) => initialRequest);
}

export function releaseOnwardLegs(session: Session, cause?: ReleaseCause): void {
  for (const leg of onwardLegs(session)) leg.release(cause);
}

/** What the caller is about to be told of its initial request. */
export function queuedResponses(caller: SipLeg | undefined): SipResponse[] {
  if (!caller) return [];
  return caller.queue.filter(
    (message): message is SipResponse => !message.isRequest && message.request === caller.initialRequest,
  );
}

/** The leg towards the served user, once there is only one on that side. */
export function servedLeg(session: Session, callType: string | undefined): SipLeg | undefined {
  const caller = sipLeg(session, CALLING_PARTY);
  return callType === 'MobileTerminating' ? partnerOf(caller) : caller;
}
