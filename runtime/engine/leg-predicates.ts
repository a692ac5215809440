import type { Leg } from '../api/leg.ts';
import { definePredicate, type Predicate } from '../api/predicate.ts';
import type { Session } from '../api/session.ts';

function predicatesOn(name: string, which: string, legOf: (session: Session) => Leg | undefined): Predicate[] {
  const onLeg = (instruction: string, state: string, test: (leg: Leg) => boolean) =>
    definePredicate({
      name: `LegManager.${name}.${instruction}`,
      summary: `${which} ${state}.`,
      test(session) {
        const leg = legOf(session);
        return leg !== undefined && test(leg);
      },
    });
  return [
    onLeg('releaseLeg', 'will be released after this event', (leg) => leg.releasing),
    onLeg('pendingMessage', 'has a message queued', (leg) => leg.queue.length > 0),
    onLeg('suspended', 'is suspended', (leg) => leg.suspended),
  ];
}

export const LEG_PREDICATES: readonly Predicate[] = [
  definePredicate({
    name: 'LegManager.endSession',
    summary: 'A feature has ended the session.',
    test: (session) => session.ending,
  }),
  definePredicate({
    name: 'LegManager.detachAll',
    summary: 'A feature has chosen to proxy the request and leave the signalling path.',
    test: (session) => session.legs.some((leg) => leg.detaching),
  }),
  ...predicatesOn('currentLeg', "The event's leg", (session) => session.event.leg),
  ...predicatesOn('currentLinkedLeg', "The leg linked to the event's leg", (session) => session.event.leg?.linked),
];
