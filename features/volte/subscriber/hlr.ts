import {
  CannotStartError,
  defineSettings,
  digitsOf,
  mapAddress,
  parseSccpAddress,
  type Registration,
  SCCP_ADDRESS,
  type SharedSettings,
  type TcapError,
  type TcapFailure,
} from 'signalbox';

export const HlrConfig = defineSettings({
  name: 'HlrConfig',
  summary: 'How the VoLTE features reach the HLR.',
  schema: {
    type: 'object',
    properties: {
      hlrAddress: { ...SCCP_ADDRESS, description: "The HLR's SCCP address." },
      originatingAddress: {
        ...SCCP_ADDRESS,
        description: "The gateway's SCCP address. Its digits are also the gsmSCF address that the HLR must allow.",
      },
      useMsisdnAsHlrAddress: {
        type: 'boolean',
        default: false,
        description: "Reach the HLR by the subscriber's number, which replaces the digits of `hlrAddress`.",
      },
      invokeTimeoutMs: {
        type: 'integer',
        minimum: 1,
        maximum: 30000,
        default: 2000,
        description: 'How long to wait for an answer.',
      },
    },
    required: ['hlrAddress', 'originatingAddress'],
    additionalProperties: false,
  },
});

type HlrSettings = typeof HlrConfig extends SharedSettings<infer Values> ? Values : never;

/** Above the longest `invokeTimeoutMs`, which is what ends the wait. */
export const HLR_TIMEOUT_MS = 35_000;

/** For `prepare`. The result gives the parts of a query that say who asks, about whom, and where. */
export function hlrAddressing(config: HlrSettings) {
  const from = parseSccpAddress(config.originatingAddress);
  const hlr = parseSccpAddress(config.hlrAddress);
  if (!from.digits) throw new Error('HlrConfig.originatingAddress needs digits, for the gsmSCF address');
  const gsmScfAddress = mapAddress(from.digits);
  return (msisdn: string) => ({
    about: { subscriberIdentity: { msisdn: mapAddress(msisdn) }, gsmScfAddress },
    dialogue: {
      from,
      to: config.useMsisdnAsHlrAddress ? ({ ...hlr, ri: 'gt', digits: msisdn } as const) : hlr,
      timeoutMs: config.invokeTimeoutMs,
    },
  });
}

/** The digits of the first registered identity that has any, or else of the identity in the request. */
export function servedMsisdn(fields: {
  readonly Subscriber: string;
  readonly RegistrationRecords: readonly Registration[] | undefined;
}): string {
  const identities = [...(fields.RegistrationRecords?.[0]?.publicIds ?? []), fields.Subscriber];
  const msisdn = identities.map(digitsOf).find(Boolean);
  if (!msisdn) throw new CannotStartError(`${fields.Subscriber} has no number to ask the HLR about`);
  return msisdn;
}

/** Why a query has no result. A time-out counts as an error of the operation. */
export function failureOf(answer: TcapError | TcapFailure) {
  if (answer.type === 'error') return { kind: 'error', cause: answer.error.name } as const;
  const abort = answer.byProvider ? 'providerAbort' : 'userAbort';
  const kind = answer.reason === 'aborted' ? abort : answer.reason === 'refused' ? 'refused' : 'error';
  return { kind, cause: answer.detail } as const;
}
