import { CALLING_PARTY, defineFeature, mapAddress, queuedTcapResult } from 'signalbox';
import { gatewayDigits, IPSMGWSharedConfig } from '../settings.ts';
import { QUERY } from './routing-query.ts';

export const IPSMGWAdjustRoutingInfoResponse = defineFeature({
  name: 'IPSMGWAdjustRoutingInfoResponse',
  summary: "Puts the gateway's number in the queued route instead of the MSC's, so that the message comes here.",
  shared: { config: IPSMGWSharedConfig },
  run({ session, shared: { config } }) {
    const queued = queuedTcapResult(session.leg(CALLING_PARTY), QUERY);
    if (!queued) return;
    const gateway = mapAddress(gatewayDigits(config));
    // Nothing else of the location is kept: the LMSI and further nodes would tell where the subscriber is.
    const additionalNumber = queued.result.locationInfoWithLmsi.additionalNumber && { sgsnNumber: gateway };
    queued.result = { ...queued.result, locationInfoWithLmsi: { networkNodeNumber: gateway, additionalNumber } };
  },
});
