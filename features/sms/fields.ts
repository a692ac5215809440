import { defineField, defineObjectField, type Leg, type RpMessage, type Tpdu } from 'signalbox';
import { DELIVERY_ORDERS } from './settings.ts';

export const MSISDN = defineField({
  name: 'MSISDN',
  type: 'string',
  summary: "The served subscriber's international number, as digits.",
});

export const IMSI = defineField({ name: 'IMSI', type: 'string', summary: "The served subscriber's true IMSI." });

export const MTCorrelatedId = defineField({
  name: 'MTCorrelatedId',
  type: 'string',
  summary: 'The correlation IMSI that the service centre is given instead of the true one.',
});

export const IsSMSOverIP = defineField({
  name: 'IsSMSOverIP',
  type: 'boolean',
  summary: 'The SIP MESSAGE holds a short message.',
});

export const IsSMSOverIPRegistered = defineField({
  name: 'IsSMSOverIPRegistered',
  aliases: ['isSMSOverIPRegistered'],
  type: 'boolean',
  summary: 'The subscriber is registered on a device that takes short messages over SIP.',
});

export const SRI4SMResult = defineField({
  name: 'SRI4SMResult',
  type: 'enum',
  values: ['NOT_ATTEMPTED', 'SUCCESS', 'FAILED'],
  summary: 'How the HLR answered SendRoutingInfoForSM.',
});

export const SRI4SMError = defineField({
  name: 'SRI4SMError',
  type: 'string',
  summary: "Why SendRoutingInfoForSM failed: the MAP error's name, such as `unknownSubscriber`. Unset if none came.",
});

export const MTFSMDeliveryOrder = defineField({
  name: 'MTFSMDeliveryOrder',
  type: 'enum',
  values: DELIVERY_ORDERS,
  summary: 'Which networks this delivery tries, in order.',
});

export const MessageReference = defineField({
  name: 'MessageReference',
  type: 'number',
  summary: 'The RP message reference for the delivery over SIP, from 0 to 255.',
});

const DELIVERY_STATUSES = ['NOT_ATTEMPTED', 'FAILED', 'SUCCEEDED'] as const;

export const PSDeliveryStatus = defineField({
  name: 'PSDeliveryStatus',
  type: 'enum',
  values: DELIVERY_STATUSES,
  summary: 'How the delivery over SIP ended.',
});

export const CSDeliveryStatus = defineField({
  name: 'CSDeliveryStatus',
  type: 'enum',
  values: DELIVERY_STATUSES,
  summary: 'How the delivery to the MSC or SGSN ended.',
});

export const FallbackAllowed = defineField({
  name: 'FallbackAllowed',
  type: 'boolean',
  summary: 'The first network failed, and the service centre is still waiting: the other network should be tried now.',
});

export const SubmitReportType = defineField({
  name: 'SubmitReportType',
  type: 'enum',
  values: [
    'SUCCESS',
    'INVALID_SMS',
    'COMMUNICATION_ERROR',
    'U_ABORT',
    'P_ABORT',
    'INVOKE_TIMEOUT',
    'MO_FORWARD_SM_ERROR',
    'SS7_STACK_ERROR',
    'REFUSED',
  ],
  summary: 'How the submission ended. REFUSED: the gateway itself turned it down, by a script or for want of credit.',
});

export const ReceivedRpMessage = defineObjectField<RpMessage>()({
  name: 'ReceivedRpMessage',
  summary: 'The RP message in the SIP MESSAGE that started the session.',
});

export const ShortMessage = defineObjectField<Tpdu>()({
  name: 'ShortMessage',
  summary: 'The TPDU that is being submitted or delivered.',
});

/** One try at passing a message to the next hop. */
export interface Attempt {
  readonly route: 'MO_PS' | 'MT_PS' | 'MT_CS';
  /** While it is suspended, neither the message nor a submission's 202 is sent. */
  readonly leg: Pick<Leg, 'suspend' | 'resume'>;
  /** A fallback shares this with the attempt before it. The next message of the same dialogue has its own. */
  readonly message: { readonly accepted: boolean };
  /** Drops the unsent message and answers the sender: barred for `credit`, else a temporary error. No fallback. */
  refuse(reason: 'credit' | 'unavailable'): void;
}

export const SmsAttempt = defineObjectField<Attempt>()({
  name: 'SmsAttempt',
  summary: 'The submission or delivery attempt that was queued last.',
});
