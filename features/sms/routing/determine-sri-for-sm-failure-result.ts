import { defineFeature, defineField, tcapOutcomeOf } from 'signalbox';
import { MTFSMDeliveryOrder, SRI4SMError, SRI4SMResult } from '../fields.ts';
import { isAbsent, QUERY } from './routing-query.ts';

export const LookupIMSRegistration = defineField({
  name: 'LookupIMSRegistration',
  aliases: ['LookUpIMSRegistration'],
  type: 'boolean',
  summary: 'The HLR says that the subscriber is absent, but a delivery over SIP may still be possible.',
});

export const DetermineSRIForSMFailureResult = defineFeature({
  name: 'DetermineSRIForSMFailureResult',
  summary: "Records how the HLR answered a routing query, and whether to look for the subscriber's registration.",
  reads: [MTFSMDeliveryOrder],
  writes: [SRI4SMResult, SRI4SMError, LookupIMSRegistration],
  run({ session, fields }) {
    const outcome = tcapOutcomeOf(session.event, QUERY);
    fields.SRI4SMResult ??= 'NOT_ATTEMPTED';
    if (!outcome) return;
    const error = outcome.type === 'error' ? outcome.error : undefined;
    fields.SRI4SMResult = outcome.type === 'result' ? 'SUCCESS' : 'FAILED';
    fields.SRI4SMError = error?.name;
    fields.LookupIMSRegistration = error !== undefined && isAbsent(error) && fields.MTFSMDeliveryOrder !== 'CS_ONLY';
  },
});
