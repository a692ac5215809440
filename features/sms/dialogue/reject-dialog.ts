import { defineFeature, pointsOf } from 'signalbox';
import { incomingDialogue } from './incoming.ts';

export const IPSMGWRejectDialog = defineFeature({
  name: 'IPSMGWRejectDialog',
  summary: 'Refuses the incoming dialogue, as one whose context is not supported, and ends the session.',
  points: pointsOf(['setup'], ['SipThirdPartyAccess', 'DirectAccess']),
  run({ session }) {
    incomingDialogue(session).refuse();
    session.end();
  },
});
