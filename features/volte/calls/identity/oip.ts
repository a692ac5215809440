import { defineFeature, pointsOf, type SipRequest } from 'signalbox';
import { RanOip } from '../../charging/fields.ts';
import { MMTelServices } from '../../fields.ts';
import { inForce } from '../../services.ts';
import { DiversionTarget } from '../fields.ts';
import { unsentRequests } from '../legs.ts';
import { ANONYMOUS, privacyOf, setPrivacy, withholdsIdentity } from './privacy.ts';

/** RFC 3323 §5.3. */
const USER_HEADERS = ['Subject', 'Call-Info', 'Organization', 'User-Agent', 'Reply-To', 'In-Reply-To'];

export const MMTelOIP = defineFeature({
  name: 'MMTelOIP',
  summary:
    "Shows the caller's identity to a served user who has the service, unless it is withheld (TS 24.607 §4.5.2.9).",
  points: pointsOf(['setup'], ['SipAccess', 'SipTransaction']),
  settings: {
    type: 'object',
    properties: {
      anonymizeFrom: {
        type: 'boolean',
        default: true,
        description: 'Also make From anonymous for a user who does not have the service.',
      },
    },
    additionalProperties: false,
  },
  reads: [MMTelServices, DiversionTarget],
  writes: [RanOip],
  counters: {
    IdentityPresented: "A caller's identity was shown.",
    IdentityWithheld: "A caller's wish for privacy was followed.",
    IdentityRemoved: "The user does not have the service, so the caller's identity was taken out.",
    RestrictionOverridden: 'A withheld identity was shown to a user of the override category.',
  },
  run({ session, fields, settings, counters }) {
    // A diverted call is for someone else, whose own services decide.
    if (!fields.MMTelServices || fields.DiversionTarget) return;
    const { oip } = fields.MMTelServices;
    for (const request of unsentRequests(session)) {
      const privacy = privacyOf(request);
      if (!inForce(oip)) {
        request.remove('P-Asserted-Identity').remove('Privacy');
        if (settings.anonymizeFrom || privacy.includes('user')) request.set('From', ANONYMOUS);
        counters.IdentityRemoved.increment();
        continue;
      }
      fields.RanOip = true;
      if (!withholdsIdentity(privacy) && !privacy.includes('user')) {
        counters.IdentityPresented.increment();
      } else if (oip.override) {
        request.remove('Privacy');
        counters.RestrictionOverridden.increment();
      } else {
        withhold(request, privacy);
        counters.IdentityWithheld.increment();
      }
    }
  },
});

/** P-Asserted-Identity stays, with `Privacy: id`, for the edge of the trust domain to remove (RFC 3325 §7). */
function withhold(request: SipRequest, privacy: readonly string[]): void {
  request.set('From', ANONYMOUS);
  if (privacy.includes('user')) for (const name of USER_HEADERS) request.remove(name);
  setPrivacy(
    request,
    privacy.filter((value) => value !== 'user').map((value) => (value === 'header' ? 'id' : value)),
  );
}
