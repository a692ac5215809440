import { CALLING_PARTY, defineFeature, pointsOf, sipLeg } from 'signalbox';
import { RanTip } from '../../charging/fields.ts';
import { MMTelServices } from '../../fields.ts';
import { inForce } from '../../services.ts';
import { queuedResponses, unsentRequests } from '../legs.ts';
import { removeOptionTag } from '../option-tags.ts';
import { privacyOf, withholdsIdentity } from './privacy.ts';

export const MMTelTIP = defineFeature({
  name: 'MMTelTIP',
  summary: 'Shows a served caller who has the service the identity of whoever answers (TS 24.608 §4.5.2.4).',
  points: pointsOf(['setup', 'request', 'response', 'timer'], ['SipAccess']),
  continuesAt: ['response'],
  reads: [MMTelServices],
  writes: [RanTip],
  counters: {
    IdentityRemoved: 'The caller does not have the service, so an identity was taken out of a response.',
    RestrictionOverridden: 'A withheld identity was shown to a caller of the override category.',
  },
  run({ session, fields, counters }) {
    if (!fields.MMTelServices) return;
    const { tip } = fields.MMTelServices;
    // With this tag, the called side could send its identity in a later request (RFC 4916).
    if (!inForce(tip))
      for (const request of unsentRequests(session)) removeOptionTag(request, 'Supported', 'from-change');
    for (const response of queuedResponses(sipLeg(session, CALLING_PARTY))) {
      if (!response.has('P-Asserted-Identity')) continue;
      if (!inForce(tip)) {
        response.remove('P-Asserted-Identity').remove('Privacy');
        counters.IdentityRemoved.increment();
        continue;
      }
      fields.RanTip = true;
      if (!tip.override || !withholdsIdentity(privacyOf(response))) continue;
      response.remove('Privacy');
      counters.RestrictionOverridden.increment();
    }
  },
});
