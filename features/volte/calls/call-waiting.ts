import { defineFeature, isTimer, pointsOf } from 'signalbox';
import { EarlyMediaAnnouncementInfoQueue, MMTelServices } from '../fields.ts';
import { queueAnnouncement } from '../refusal.ts';
import { inForce } from '../services.ts';
import { ANNOUNCEMENT_ID } from '../settings.ts';
import { CallIsWaiting, DiversionTarget } from './fields.ts';
import { queuedResponses, releaseOnwardLegs, WHILE_CALL_LASTS, waitingCaller } from './legs.ts';

const TIMER = 'CallWaiting';
/** RFC 7462. */
const WAITING_ALERT = /<urn:alert:service:call-waiting>/i;

export const MMTelCW = defineFeature({
  name: 'MMTelCW',
  summary:
    "When the served user's phone says that it is in another call, tells the caller so and limits the wait (TS 24.615 §4.5.5.2).",
  points: pointsOf(['request', 'response', 'timer'], ['SipAccess']),
  continuesAt: ['timer'],
  settings: {
    type: 'object',
    properties: {
      timeoutSeconds: {
        type: 'integer',
        minimum: 30,
        maximum: 120,
        default: 60,
        description: 'How long a call may wait before it counts as unanswered.',
      },
      announcementId: { ...ANNOUNCEMENT_ID, description: 'Played to a caller whose call is waiting.' },
    },
    additionalProperties: false,
  },
  reads: [MMTelServices, DiversionTarget],
  writes: [CallIsWaiting, EarlyMediaAnnouncementInfoQueue],
  counters: {
    CallWaiting: 'A call began to wait.',
    WaitingTimedOut: 'A waiting call was not answered in time.',
    IndicationRemoved: 'The user does not have the service, so the caller was not told that the call waits.',
  },
  run({ session, fields, settings, counters }) {
    const caller = waitingCaller(session);
    if (!caller || !fields.MMTelServices || fields.DiversionTarget) return session.cancelTimer(TIMER);
    if (isTimer(session.event, TIMER)) {
      releaseOnwardLegs(session, { status: 408 });
      caller.respond(480).add('Reason', 'Q.850;cause=19;text="No answer from user"');
      return counters.WaitingTimedOut.increment();
    }
    for (const response of queuedResponses(caller)) {
      if (response.isFinal) session.cancelTimer(TIMER);
      if (response.status !== 180 || !WAITING_ALERT.test(response.getAll('Alert-Info').join())) continue;
      if (!inForce(fields.MMTelServices.cw)) {
        response.set(
          'Alert-Info',
          response.list('Alert-Info').filter((alert) => !WAITING_ALERT.test(alert)),
        );
        counters.IndicationRemoved.increment();
      } else if (!fields.CallIsWaiting) {
        fields.CallIsWaiting = true;
        session.startTimer(TIMER, settings.timeoutSeconds * 1000, WHILE_CALL_LASTS);
        queueAnnouncement(fields, settings.announcementId);
        counters.CallWaiting.increment();
      }
    }
  },
});
