import { defineFeature, isReachabilityNotification, isTcapEvent } from 'signalbox';
import { MSISDN } from '../fields.ts';
import { queriedMsisdn } from '../routing/routing-query.ts';

export const IPSMGWDetermineMSISDN = defineFeature({
  name: 'IPSMGWDetermineMSISDN',
  summary: "Takes the subscriber's number from a service centre's query or from a reachability notification.",
  writes: [MSISDN],
  counters: {
    FailedToDetermineMSISDN: 'The TCAP message named no subscriber.',
    IgnoringTrigger: 'The event was neither a TCAP message from the initiator nor a notification.',
  },
  run({ session: { event }, fields, counters }) {
    if (isReachabilityNotification(event)) fields.MSISDN = event.msisdn;
    else if (isTcapEvent(event) && event.leg.direction === 'incoming') fields.MSISDN ??= queriedMsisdn(event);
    else return counters.IgnoringTrigger.increment();
    if (!fields.MSISDN) counters.FailedToDetermineMSISDN.increment();
  },
});
