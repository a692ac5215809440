import { defineFeature, Ss7 } from 'signalbox';
import { IMSI, MSISDN, SRI4SMResult } from '../sms/fields.ts';
import { hlrDialogue } from '../sms/map-addresses.ts';
import { IPSMGWSharedConfig, MAP_QUERY_TIMEOUT_MS } from '../sms/settings.ts';
import { ReadyForSMError, ReadyForSMResult } from './fields.ts';

export const IPSMGWReadyForSM = defineFeature({
  name: 'IPSMGWReadyForSM',
  summary:
    'Tells the HLR that the subscriber can take short messages again, so that service centres send what they hold. ' +
    'The reason is "memory available" in the plan SMMA, and "present" in any other.',
  timeoutMs: MAP_QUERY_TIMEOUT_MS,
  shared: { config: IPSMGWSharedConfig },
  requires: [MSISDN],
  reads: [IMSI, SRI4SMResult],
  writes: [ReadyForSMResult, ReadyForSMError],
  services: { ss7: Ss7 },
  counters: {
    SentReadyForSM: 'ReadyForSM was sent.',
    FailedToSendReadyForSM: 'It could not be sent.',
    NoIMSIAvailable: 'IMSI was not set.',
    SRI4SMFailed: 'The query for the IMSI had failed, so nothing was sent.',
  },
  async run({ session, fields, shared: { config }, services: { ss7 }, counters, warn }) {
    fields.ReadyForSMResult = 'NOT_ATTEMPTED';
    if (fields.SRI4SMResult === 'FAILED') return counters.SRI4SMFailed.increment();
    fields.ReadyForSMResult = 'FAILED';
    if (!fields.IMSI) {
      counters.NoIMSIAvailable.increment();
      return warn('IMSI is not set');
    }
    const answer = await ss7.query(
      'readyForSM',
      { imsi: fields.IMSI, alertReason: session.key.planId === 'SMMA' ? 'memoryAvailable' : 'msPresent' },
      { ...hlrDialogue(config, fields.MSISDN), version: 2 },
    );
    const wasSent = answer.type !== 'failure' || answer.reason !== 'undeliverable';
    (wasSent ? counters.SentReadyForSM : counters.FailedToSendReadyForSM).increment();
    if (answer.type === 'result') fields.ReadyForSMResult = 'SUCCESS';
    else if (answer.type === 'error') fields.ReadyForSMError = answer.error.name;
    else warn(`ReadyForSM failed: ${answer.detail}`);
  },
});
