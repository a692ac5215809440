import { defineFeature, mapAddress, Ss7 } from 'signalbox';
import { IMSI, MSISDN, SRI4SMError, SRI4SMResult } from '../fields.ts';
import { hlrDialogue } from '../map-addresses.ts';
import { gatewayDigits, IPSMGWSharedConfig, MAP_QUERY_TIMEOUT_MS } from '../settings.ts';
import { QUERY } from './routing-query.ts';

export const IPSMGWFetchIMSI = defineFeature({
  name: 'IPSMGWFetchIMSI',
  summary: "Asks the HLR for the subscriber's IMSI with SendRoutingInfoForSM, and waits for the answer.",
  timeoutMs: MAP_QUERY_TIMEOUT_MS,
  parameters: {
    type: 'object',
    properties: {
      mode: {
        type: 'string',
        enum: ['fetch', 'response'],
        default: 'fetch',
        description: '`fetch` does all the work. `response` does nothing, and is there for scripts from Sentinel.',
      },
    },
    additionalProperties: false,
  },
  shared: { config: IPSMGWSharedConfig },
  requires: [MSISDN],
  writes: [IMSI, SRI4SMResult, SRI4SMError],
  services: { ss7: Ss7 },
  counters: {
    SentSRIForSM: 'The query was sent.',
    FailedToSendSRIForSM: 'It could not be sent.',
    SavedIMSI: 'The HLR gave the IMSI.',
  },
  async run({ parameters, fields, shared: { config }, services: { ss7 }, counters, warn }) {
    if (parameters.mode === 'response') return;
    const isOnlyImsi = config.sriSmDeliveryNotIntended;
    fields.SRI4SMResult = 'FAILED';
    const answer = await ss7.query(
      QUERY,
      {
        msisdn: mapAddress(fields.MSISDN),
        smRpPri: true,
        serviceCentreAddress: mapAddress(gatewayDigits(config)),
        smDeliveryNotIntended: isOnlyImsi ? 'onlyImsiRequested' : undefined,
      },
      { ...hlrDialogue(config, fields.MSISDN), version: isOnlyImsi ? 3 : 2 },
    );
    const wasSent = answer.type !== 'failure' || answer.reason !== 'undeliverable';
    counters[wasSent ? 'SentSRIForSM' : 'FailedToSendSRIForSM'].increment();
    fields.SRI4SMError = answer.type === 'error' ? answer.error.name : undefined;
    if (answer.type === 'failure') warn(`the HLR did not answer: ${answer.detail}`);
    if (answer.type !== 'result') return;
    fields.IMSI = answer.result.imsi;
    fields.SRI4SMResult = 'SUCCESS';
    counters.SavedIMSI.increment();
  },
});
