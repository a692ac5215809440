import { CannotStartError, isTcapEvent, pointsOf, type Session, type TcapArgumentOf, tcapInvokeOf } from 'signalbox';

export const CAP_SETUP = pointsOf(['setup'], ['DirectAccess']);

/** Answers an InitialDP and ends the session. False if it has been answered already: the first instruction stands. */
export function instruct<Name extends 'continue' | 'connect' | 'releaseCall'>(
  session: Session,
  operation: Name,
  argument: TcapArgumentOf<Name>,
): boolean {
  const { event } = session;
  if (!isTcapEvent(event) || !tcapInvokeOf(event, 'initialDP'))
    throw new CannotStartError('there is no InitialDP to answer');
  if (session.ending) return false;
  event.leg.invoke(operation, argument);
  event.leg.close();
  session.end();
  return true;
}
