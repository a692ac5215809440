import { defineFeature, isSipRequest, isTimer, pointsOf } from 'signalbox';
import { CallType } from '../fields.ts';
import { WHILE_CALL_LASTS } from './legs.ts';

const TIMER = 'MaxCallDuration';

export const MaxCallDuration = defineFeature({
  name: 'MaxCallDuration',
  summary: 'Ends a call that has lasted too long, unless it is an emergency call.',
  points: pointsOf(['setup', 'request', 'response', 'timer', 'end'], ['SipAccess', 'SipMidSession']),
  continuesAt: ['timer'],
  settings: {
    type: 'object',
    properties: {
      maxDurationSeconds: {
        type: 'integer',
        minimum: 0,
        maximum: 604_800,
        default: 0,
        description: "Counted from the answer. With zero, only the gateway's `sip.maxCallSeconds` limits a call.",
      },
    },
    additionalProperties: false,
  },
  reads: [CallType],
  counters: { MaxDurationReached: 'A call was ended.' },
  run({ session, fields, settings: { maxDurationSeconds }, counters }) {
    const { event } = session;
    if (isTimer(event, TIMER)) {
      counters.MaxDurationReached.increment();
      session.end({ reason: 'Maximum Call Duration' });
    } else if (maxDurationSeconds > 0 && session.family === 'SipAccess' && isSipRequest(event, 'ACK')) {
      if (fields.CallType === 'EmergencyCall') return;
      const elapsedMs = session.now() - (event.leg.answeredAt ?? session.now());
      session.startTimer(TIMER, Math.max(0, maxDurationSeconds * 1000 - elapsedMs), WHILE_CALL_LASTS);
    }
  },
});
