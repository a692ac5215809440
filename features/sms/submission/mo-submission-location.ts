import { defineFeature, isTcapLeg, pointsOf } from 'signalbox';
import { chargingTitle } from '../network/charging-title.ts';
import { IsoCountryCode, PaniMccsMncs } from '../network/fields.ts';
import { SMSC_LEG } from './fields.ts';

export const IPSMGWMOSubmissionLocation = defineFeature({
  name: 'IPSMGWMOSubmissionLocation',
  summary:
    'Sends a submission from a global title that says where the phone is, for a service centre that rates by it.',
  points: pointsOf(['setup'], ['SipTransaction']),
  settings: {
    type: 'object',
    properties: {
      useGeneratedGtAsOriginatingAddress: {
        type: 'boolean',
        default: false,
        description: 'Turns it on. The network must route every title that it can make back to the gateway.',
      },
      chargingGtFormat: {
        type: 'string',
        pattern: '^(\\d|\\{(iso|mcc|mnc)\\})+$',
        description: 'Digits, with `{mcc}`, `{mnc}` and `{iso}`. In `{iso}`, A is 01 and Z is 26.',
      },
      unknownChargingGt: {
        type: 'string',
        pattern: '^\\d{1,15}$',
        description: "The title when the phone's place is unknown. Without it, `originatingAddress` stays.",
      },
    },
    additionalProperties: false,
  },
  reads: [PaniMccsMncs, IsoCountryCode],
  counters: {
    UseGeneratedGTAsOutgoingOriginatingAddress: 'A title was made from the location.',
    UseUnknownGTAsOutgoingOriginatingAddress: 'The location was unknown.',
  },
  run({ session, settings, fields, counters }) {
    const leg = session.leg(SMSC_LEG);
    if (!settings.useGeneratedGtAsOriginatingAddress || !isTcapLeg(leg)) return;
    const title = chargingTitle(settings.chargingGtFormat ?? '', fields.PaniMccsMncs?.[0], fields.IsoCountryCode);
    counters[
      title ? 'UseGeneratedGTAsOutgoingOriginatingAddress' : 'UseUnknownGTAsOutgoingOriginatingAddress'
    ].increment();
    const digits = title ?? settings.unknownChargingGt;
    if (digits) leg.localAddress = { ...leg.localAddress, ri: 'gt', digits };
  },
});
