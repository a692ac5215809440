import {
  type Avps,
  defineFeature,
  msisdnAvpValue,
  Records,
  ServiceContextId,
  sessionRecordAvps,
  subscriptionIdAvps,
} from 'signalbox';
import { CSDeliveryStatus, MTCorrelatedId, PSDeliveryStatus, SubmitReportType } from '../sms/fields.ts';
import { Impu, RecordedMessages } from './fields.ts';
import { SMS_SOURCES, smsInformation, subscriberAvps } from './sms-avps.ts';

const DELIVERY_RESULTS = {
  NOT_ATTEMPTED: 'NOT_ATTEMPTED',
  FAILED: 'DELIVERY_FAILED',
  SUCCEEDED: 'DELIVERY_SUCCEEDED',
} as const;

const NODE_INFORMATION = { 'Node-Functionality': 'AS', 'Session-Priority': 'PRIORITY_2' } as const;

/** What a call's record holds too, and this one has its own values for. */
const REPLACED: Avps = {
  'Subscription-Id': undefined,
  'Service-Context-Id': undefined,
  'User-Equipment-Info': undefined,
  'OC-Session-End-Time': undefined,
};

export const IpsmgwAvpCdr = defineFeature({
  name: 'IpsmgwAvpCdr',
  summary: "Writes the session's one charging record. What no feature has found out is left out of it.",
  points: ['SipEndSession'],
  reads: [...SMS_SOURCES, SubmitReportType, MTCorrelatedId, PSDeliveryStatus, CSDeliveryStatus, Impu, RecordedMessages],
  services: { records: Records },
  counters: { RecordWritten: 'Records handed to the record files.' },
  state: () => ({ isWritten: false }),
  run({ session, fields, state, services, counters }) {
    if (state.isWritten) return;
    const { ChargedCall: call, MSISDN: msisdn, ShortMessage: tpdu, SubmitReportType: report } = fields;
    const isShortMessage = !call || tpdu !== undefined || report !== undefined;
    const subscriber = msisdn ?? call?.subscriber;
    const common: Avps = call?.record(true) ?? {
      'IMS-Information': NODE_INFORMATION,
      ...sessionRecordAvps(session),
      'OC-Service-Type': 'Unknown',
    };
    const own: Avps = {
      'Subscription-Id': subscriber === undefined ? undefined : subscriptionIdAvps(subscriber),
      'Service-Context-Id': isShortMessage ? ServiceContextId.SMS : ServiceContextId.IMS,
      'OC-Session-End-Time': session.now(),
      'OC-Submit-Report-Type': report === undefined || report === 'REFUSED' ? 'NOT_APPLICABLE' : report,
      MSISDN: msisdn !== undefined && /^\d+$/.test(msisdn) ? msisdnAvpValue(msisdn) : undefined,
      '3GPP-IMSI': fields.IMSI,
      'OC-MT-Correlated-Id': fields.MTCorrelatedId,
      'OC-MT-PS-Delivery-Result': DELIVERY_RESULTS[fields.PSDeliveryStatus ?? 'NOT_ATTEMPTED'],
      'OC-MT-CS-Delivery-Result': DELIVERY_RESULTS[fields.CSDeliveryStatus ?? 'NOT_ATTEMPTED'],
      'OC-IMPU': fields.PSDeliveryStatus === 'SUCCEEDED' ? fields.Impu : undefined,
      'SMS-Information':
        fields.RecordedMessages?.map((each) => smsInformation(fields, each.tpdu, Number(each.message.accepted))) ??
        (isShortMessage ? smsInformation(fields, tpdu, tpdu && 0) : undefined),
    };
    // As parts, because merging so many keys into one object costs more than encoding them.
    services.records.write({ AVP: [Object.assign(common, REPLACED), subscriberAvps(fields, session.now()), own] });
    state.isWritten = true;
    counters.RecordWritten.increment();
  },
});
