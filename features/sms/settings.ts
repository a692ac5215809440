import { defineSettings, SCCP_ADDRESS, type SharedSettings } from 'signalbox';

export const DELIVERY_ORDERS = ['PS_THEN_CS', 'CS_THEN_PS', 'PS_ONLY', 'CS_ONLY'] as const;

export const IPSMGWSharedConfig = defineSettings({
  name: 'IPSMGWSharedConfig',
  summary: 'Addresses and policies that the features of the SMS gateway share.',
  schema: {
    type: 'object',
    properties: {
      gatewayAddress: {
        type: 'string',
        pattern: '^\\+?\\d{1,15}$',
        description: "The gateway's international number. Service centres and the HLR are told to send messages to it.",
      },
      originatingAddress: {
        ...SCCP_ADDRESS,
        description: "The gateway's SCCP address in the dialogues that it opens.",
      },
      hlrAddress: { ...SCCP_ADDRESS, description: "The HLR's SCCP address." },
      useMsisdnAsHlrAddress: {
        type: 'boolean',
        default: false,
        description: "Reach the HLR by the subscriber's number, which replaces the digits of `hlrAddress`.",
      },
      templateSmscAddress: {
        ...SCCP_ADDRESS,
        default: 'type=C7,ri=gt,digits=0,ssn=8,national=false,nature=INTERNATIONAL,numbering=ISDN,gti=4,tt=0',
        description: 'The SCCP address of a service centre or MSC, whose number replaces the digits.',
      },
      useGtAsCallingParty: {
        type: 'boolean',
        default: false,
        description: 'Answer a dialogue from the global title that it called, routed on that title.',
      },
      invokeTimeoutMs: {
        type: 'integer',
        minimum: 1,
        maximum: 600000,
        default: 5000,
        description: 'How long to wait for the answer to a MAP operation.',
      },
      smsContentSizeThreshold: {
        type: 'integer',
        minimum: 0,
        default: 120,
        description: 'A TPDU of more octets than this is sent only after an empty TC-BEGIN has been answered.',
      },
      sriSmDeliveryNotIntended: {
        type: 'boolean',
        default: false,
        description: 'When only the IMSI is wanted, tell the HLR so. It needs MAP version 3.',
      },
      terminatingDomain: {
        type: 'string',
        pattern: '^[A-Za-z0-9.-]+$',
        description: "The domain of the SIP URI made from a subscriber's number, if its tel URI is not registered.",
      },
      icscfUri: {
        type: 'string',
        pattern: '^sips?:[^\\s<>]+$',
        description: 'The Route of each MESSAGE that the gateway starts. Without it, they go to `sip.nextHop`.',
      },
      sipTransport: {
        enum: ['udp', 'tcp'],
        description: "The transport named in the gateway's own URI, and so the one that delivery reports come by.",
      },
      deliveryOrder: {
        enum: DELIVERY_ORDERS,
        default: 'PS_THEN_CS',
        description: 'Which networks a delivery tries, in order: PS is SIP, and CS is MAP to the MSC or SGSN.',
      },
      subscribeToUeReachabilityForIp: {
        type: 'boolean',
        default: false,
        description: 'When a phone does not answer a delivery, ask the HSS to say when it is back.',
      },
      chargingOptions: {
        type: 'array',
        items: { enum: ['IEC_MO_PS', 'IEC_MT_PS', 'IEC_MT_CS'] },
        uniqueItems: true,
        default: [],
        description: 'What is charged online: submissions, deliveries over SIP, deliveries over MAP.',
      },
    },
    required: ['gatewayAddress', 'originatingAddress', 'hlrAddress'],
    additionalProperties: false,
  },
});

export type SmsConfig = typeof IPSMGWSharedConfig extends SharedSettings<infer Values> ? Values : never;

/** `gatewayAddress` without a plus. */
export function gatewayDigits({ gatewayAddress }: SmsConfig): string {
  return gatewayAddress.startsWith('+') ? gatewayAddress.slice(1) : gatewayAddress;
}

/** For a feature that awaits the HLR: above the longest `invokeTimeoutMs`, which is what ends the wait. */
export const MAP_QUERY_TIMEOUT_MS = 610_000;
