import { defineFeature, isTcapLeg } from 'signalbox';
import { QUERY } from './routing-query.ts';

export const IPSMGWModifySRILeg = defineFeature({
  name: 'IPSMGWModifySRILeg',
  summary:
    'Edits what the MAP proxy has queued, so that the HLR always gives an MSC and its waiting flags stay private.',
  settings: {
    type: 'object',
    properties: {
      discardInformSc: { type: 'boolean', default: true, description: 'Do not pass InformServiceCentre on.' },
      forceSmRpPri: {
        type: 'boolean',
        default: true,
        description: 'Ask with priority, so that the HLR gives a route even while messages are waiting.',
      },
      removeGprsSupportIndicator: {
        type: 'boolean',
        default: true,
        description: 'Do not tell the HLR that two routes, an MSC and an SGSN, can be tried.',
      },
    },
    additionalProperties: false,
  },
  counters: {
    InformSCDiscarded: 'An InformServiceCentre was dropped.',
    SMRPPRIForced: 'A query was given priority.',
    GPRSSupportIndicatorRemoved: 'A query lost its GPRS support indicator.',
  },
  run({ session, settings, counters }) {
    for (const leg of session.legs.filter(isTcapLeg)) {
      for (const queued of leg.queue.filter((each) => each.type === 'invoke')) {
        if (queued.operation === 'informServiceCentre' && settings.discardInformSc) {
          leg.drop(queued);
          counters.InformSCDiscarded.increment();
        }
        if (queued.operation !== QUERY) continue;
        if (settings.forceSmRpPri && !queued.argument.smRpPri) {
          queued.argument = { ...queued.argument, smRpPri: true };
          counters.SMRPPRIForced.increment();
        }
        if (settings.removeGprsSupportIndicator && queued.argument.gprsSupportIndicator) {
          queued.argument = { ...queued.argument, gprsSupportIndicator: undefined };
          counters.GPRSSupportIndicatorRemoved.increment();
        }
      }
    }
  },
});
