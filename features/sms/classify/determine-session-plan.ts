import { defineFeature, isReachabilityNotification, isTcapEvent, pointsOf } from 'signalbox';
import { MTFSMDeliveryOrder } from '../fields.ts';
import { IPSMGWSharedConfig } from '../settings.ts';

const DELIVERY_PLANS = {
  PS_ONLY: 'MTFSM_PS',
  CS_ONLY: 'MTFSM_CS',
  PS_THEN_CS: 'MTFSM_PS_CS',
  CS_THEN_PS: 'MTFSM_CS_PS',
} as const;

export const IPSMGWDetermineSessionPlan = defineFeature({
  name: 'IPSMGWDetermineSessionPlan',
  summary: "Selects the plan for a MAP dialogue, by its context and the delivery order, or for an HSS's notification.",
  points: pointsOf(['setup']),
  shared: { config: IPSMGWSharedConfig },
  writes: [MTFSMDeliveryOrder],
  selectsPlans: ['SRI4SM', 'MOFSM', ...Object.values(DELIVERY_PLANS), 'UnknownACN', 'Sh_PNR'],
  counters: {
    ReceivedSRI4SM: 'The context was shortMsgGateway.',
    ReceivedMOFSM: 'The context was shortMsgMO-Relay.',
    ReceivedMTFSM: 'The context was shortMsgMT-Relay.',
    ReceivedUnknownACN: 'The context was any other.',
    ReceivedPNR: 'A reachability notification started the session.',
    ReceivedUnknownTrigger: 'Neither a dialogue nor a notification did.',
  },
  run({ session, fields, shared: { config }, counters }) {
    const { event } = session;
    const select = (planId: string, counter: keyof typeof counters) => {
      session.setKey('planId', planId);
      counters[counter].increment();
    };
    if (isReachabilityNotification(event)) return select('Sh_PNR', 'ReceivedPNR');
    if (!isTcapEvent(event)) return counters.ReceivedUnknownTrigger.increment();
    fields.MTFSMDeliveryOrder ??= config.deliveryOrder;
    switch (event.leg.context.name) {
      case 'shortMsgGateway':
        return select('SRI4SM', 'ReceivedSRI4SM');
      case 'shortMsgMORelay':
        return select('MOFSM', 'ReceivedMOFSM');
      case 'shortMsgMTRelay':
        return select(DELIVERY_PLANS[fields.MTFSMDeliveryOrder], 'ReceivedMTFSM');
      default:
        return select('UnknownACN', 'ReceivedUnknownACN');
    }
  },
});
