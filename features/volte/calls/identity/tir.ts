import { CALLING_PARTY, defineFeature, pointsOf, sipLeg } from 'signalbox';
import { RanTir } from '../../charging/fields.ts';
import { MMTelServices } from '../../fields.ts';
import { inForce } from '../../services.ts';
import { DiversionTarget } from '../fields.ts';
import { queuedResponses, unsentRequests } from '../legs.ts';
import { removeOptionTag } from '../option-tags.ts';
import { isRestricted, privacyOf, restrict } from './privacy.ts';

export const MMTelTIR = defineFeature({
  name: 'MMTelTIR',
  summary: 'Withholds the identity of a served user who is called, always or call by call (TS 24.608 §4.5.2.9).',
  points: pointsOf(['setup', 'request', 'response', 'timer'], ['SipAccess']),
  continuesAt: ['response'],
  reads: [MMTelServices, DiversionTarget],
  writes: [RanTir],
  counters: { IdentityRestricted: "A response was marked to withhold the called user's identity." },
  run({ session, fields, counters }) {
    const tir = fields.MMTelServices?.tir;
    // After a diversion, the responses are someone else's.
    if (!inForce(tir) || fields.DiversionTarget) return;
    if (tir.mode === 'permanent') {
      for (const request of unsentRequests(session)) removeOptionTag(request, 'Supported', 'from-change');
    }
    for (const response of queuedResponses(sipLeg(session, CALLING_PARTY))) {
      if (!isRestricted(tir, privacyOf(response))) continue;
      restrict(response, ['id']);
      fields.RanTir = true;
      counters.IdentityRestricted.increment();
    }
  },
});
