import {
  CALLING_PARTY,
  encodeSmsRoute,
  isTcapEvent,
  isTcapLeg,
  type MapError,
  type RoutingInfo,
  type Session,
  type SessionEvent,
  type TcapError,
  type TcapLeg,
  type TcapResult,
  tcapInvokeOf,
  tcapOutcomeOf,
} from 'signalbox';

export const QUERY = 'sendRoutingInfoForSM';

export type RoutingAnswer = TcapResult<typeof QUERY> | TcapError<typeof QUERY>;

export function queriedMsisdn(event: SessionEvent): string | undefined {
  return (tcapInvokeOf(event, QUERY) ?? tcapInvokeOf(event, 'reportSMDeliveryStatus'))?.argument.msisdn.digits;
}

export function isAbsent({ name }: MapError): boolean {
  return name === 'absentSubscriber' || name === 'absentSubscriberSM';
}

/**
 * The HLR's answer as it waits to go to the service centre, if the gateway can take the message: a route, or
 * "absent", which speaks of the circuit-switched network alone. Any other error holds for SIP too.
 */
export function routableAnswer(session: Session): { leg: TcapLeg; answer: RoutingAnswer } | undefined {
  const leg = session.leg(CALLING_PARTY);
  if (!isTcapLeg(leg)) return undefined;
  const answer = leg.queue.find((each): each is RoutingAnswer => 'invoke' in each && each.operation === QUERY);
  return answer && (answer.type === 'result' || isAbsent(answer.error)) ? { leg, answer } : undefined;
}

/** What to keep of the HLR's answer. It is taken from the event, since features change the queued copy. */
export function routingInfoOf({ event }: Session, { invoke }: RoutingAnswer, correlationImsi: string): RoutingInfo {
  const { argument } = invoke;
  const outcome = tcapOutcomeOf(event, QUERY);
  const msisdn = argument.msisdn.digits;
  if (!isTcapEvent(event) || outcome?.type !== 'result') return { correlationImsi, msisdn };
  return {
    correlationImsi,
    msisdn,
    ...encodeSmsRoute({ version: event.leg.context.version, argument, result: outcome.result }),
  };
}
