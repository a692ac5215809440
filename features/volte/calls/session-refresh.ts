import { CALLING_PARTY, defineFeature, isSipEvent, isTimer, pointsOf, type SipMessage, sipLeg } from 'signalbox';
import { AnnouncementPlaying } from './fields.ts';
import { partnerOf, WHILE_CALL_LASTS } from './legs.ts';

const REFRESH_TIMER = 'SessionRefresh';
const EXPIRY_TIMER = 'SessionExpiry';
/** RFC 4028 §4. */
const SHORTEST_INTERVAL_SECONDS = 90;
const LONGEST_INTERVAL_SECONDS = 86_400;

export const SessionRefresh = defineFeature({
  name: 'SessionRefresh',
  summary:
    'Finds calls whose parties have gone (RFC 4028): ends one that misses the refresh that its parties agreed on, and refreshes the others itself.',
  points: pointsOf(['setup', 'request', 'response', 'timer', 'end'], ['SipAccess', 'SipMidSession']),
  continuesAt: ['response', 'timer'],
  settings: {
    type: 'object',
    properties: {
      refreshPeriodSeconds: {
        type: 'integer',
        minimum: 30,
        maximum: LONGEST_INTERVAL_SECONDS,
        default: 900,
        description: 'How often both parties are asked whether they are still there, if they agreed on no timer.',
      },
      minSessionExpiresSeconds: {
        type: 'integer',
        minimum: SHORTEST_INTERVAL_SECONDS,
        default: SHORTEST_INTERVAL_SECONDS,
        description: 'A request for a shorter session interval gets a 422.',
      },
    },
    additionalProperties: false,
  },
  reads: [AnnouncementPlaying],
  counters: {
    RefreshSent: 'A party was asked whether it is still there.',
    RefreshFailed: 'A party did not answer a refresh, or no longer knew the call.',
    SessionExpired: 'A call was ended because its parties did not refresh it.',
    IntervalTooSmall: 'A request got a 422.',
  },
  run({ session, fields, settings, counters }) {
    const { event } = session;
    const refreshLater = () =>
      session.startTimer(REFRESH_TIMER, settings.refreshPeriodSeconds * 1000, WHILE_CALL_LASTS);
    if (isTimer(event, EXPIRY_TIMER)) {
      counters.SessionExpired.increment();
      return session.end({ status: 408, reason: 'Session Expired' });
    }
    if (isTimer(event, REFRESH_TIMER)) {
      const caller = sipLeg(session, CALLING_PARTY);
      for (const leg of [caller, partnerOf(caller)]) {
        if (leg?.state !== 'confirmed') continue;
        leg.request('UPDATE');
        counters.RefreshSent.increment();
      }
      return refreshLater();
    }
    if (!isSipEvent(event) || session.ending) return;
    const { message, leg } = event;
    if (message.method !== 'INVITE' && message.method !== 'UPDATE') return;
    const seconds = intervalOf(message);

    if (message.isRequest) {
      const minimum = settings.minSessionExpiresSeconds;
      if (seconds === undefined || seconds >= minimum || !event.relayed) return;
      // §8.1: a sender that would not understand a 422 has its interval raised instead.
      if (!message.lists('Supported', 'timer')) {
        event.relayed.set('Session-Expires', String(minimum)).set('Min-SE', String(minimum));
        return;
      }
      leg.respondTo(message, 422).set('Min-SE', String(minimum));
      counters.IntervalTooSmall.increment();
      if (message === leg.initialRequest) session.end();
    } else if (leg.state !== 'confirmed' || !leg.linked) {
      return;
    } else if (message.isSuccess) {
      const isAgreed = seconds !== undefined && message.request?.origin !== undefined;
      session.cancelTimer(isAgreed ? REFRESH_TIMER : EXPIRY_TIMER);
      if (!isAgreed) return refreshLater();
      const bounded = Math.min(Math.max(seconds, SHORTEST_INTERVAL_SECONDS), LONGEST_INTERVAL_SECONDS);
      session.startTimer(EXPIRY_TIMER, bounded * 1000, WHILE_CALL_LASTS);
    } else if (!message.request?.origin) {
      // The leg itself ends the call after a 408 or a 481.
      if (message.status === 408 || message.status === 481) counters.RefreshFailed.increment();
      const lacksUpdate = message.method === 'UPDATE' && (message.status === 405 || message.status === 501);
      if (lacksUpdate && leg.localSdp && !fields.AnnouncementPlaying) leg.reoffer(leg.localSdp);
    }
  },
});

function intervalOf(message: SipMessage): number | undefined {
  const seconds = Number.parseInt(message.get('Session-Expires') ?? '', 10);
  return Number.isNaN(seconds) ? undefined : seconds;
}
