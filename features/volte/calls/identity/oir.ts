import { defineFeature, pointsOf } from 'signalbox';
import { RanOir } from '../../charging/fields.ts';
import { MMTelServices } from '../../fields.ts';
import { inForce } from '../../services.ts';
import { unsentRequests } from '../legs.ts';
import { ANONYMOUS, isRestricted, privacyOf, restrict } from './privacy.ts';

export const MMTelOIR = defineFeature({
  name: 'MMTelOIR',
  summary: "Withholds a served caller's identity, always or call by call (TS 24.607 §4.5.2.4).",
  points: pointsOf(['setup'], ['SipAccess', 'SipTransaction']),
  settings: {
    type: 'object',
    properties: {
      privacy: {
        enum: ['id', 'header'],
        default: 'id',
        description: 'What is withheld: the asserted identity, or every header that could tell of the caller.',
      },
      anonymizeFrom: {
        type: 'boolean',
        default: true,
        description: 'Make From anonymous here. With false, the called side is asked to, with `Privacy: user`.',
      },
    },
    additionalProperties: false,
  },
  reads: [MMTelServices],
  writes: [RanOir],
  counters: { IdentityRestricted: "A caller's identity was withheld." },
  run({ session, fields, settings, counters }) {
    const oir = fields.MMTelServices?.oir;
    if (!inForce(oir)) return;
    for (const request of unsentRequests(session)) {
      if (!isRestricted(oir, privacyOf(request))) continue;
      restrict(request, settings.anonymizeFrom ? [settings.privacy] : [settings.privacy, 'user']);
      if (settings.anonymizeFrom) request.set('From', ANONYMOUS);
      fields.RanOir = true;
      counters.IdentityRestricted.increment();
    }
  },
});
