import { CALLING_PARTY, CannotStartError, isTcapLeg, type Session, type TcapLeg } from 'signalbox';

/** The dialogue that started the session, for a feature that cannot start without it. */
export function incomingDialogue(session: Session): TcapLeg {
  const leg = session.leg(CALLING_PARTY);
  if (!isTcapLeg(leg)) throw new CannotStartError('the session has no incoming dialogue');
  return leg;
}
