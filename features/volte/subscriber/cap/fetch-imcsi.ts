import { CannotStartError, defineFeature, optional, pointsOf, RegistrationRecords, Ss7 } from 'signalbox';
import { ChargeMode } from '../../charging/fields.ts';
import { CallType, RoamingIndicator, Subscriber } from '../../fields.ts';
import { OcImTdpHeader } from '../fields.ts';
import { failureOf, HLR_TIMEOUT_MS, HlrConfig, hlrAddressing, servedMsisdn } from '../hlr.ts';
import { CapChargingConfig, isChargedByCap } from './cap-charging.ts';

const TERM_ATTEMPT_AUTHORIZED = 12;
const DETECTION_POINT = { enum: [2, 3, TERM_ATTEMPT_AUTHORIZED] } as const;
const NATURES = ['UNKNOWN', 'INTERNATIONAL', 'NATIONAL', 'NETWORK_SPECIFIC', 'SUBSCRIBER'];
const PLANS = ['UNKNOWN', 'ISDN'];
const FAILURE_COUNTERS = {
  refused: 'DialogOpenRefused',
  userAbort: 'UserAbortedDialog',
  providerAbort: 'ProviderAbortedDialog',
  error: 'OperationErrorOccurred',
} as const;

export const FetchIMCSI = defineFeature({
  name: 'FetchIMCSI',
  summary: "Under CAP charging, reads the served user's CAMEL subscription from the HLR, for the header OC-IM-TDP.",
  points: pointsOf(['setup'], ['SipAccess']),
  timeoutMs: HLR_TIMEOUT_MS,
  settings: {
    type: 'object',
    properties: {
      originatingTdp: {
        ...DETECTION_POINT,
        description:
          'The trigger detection point to read for an originating call: 2 or 3 of the O-CSI, or 12 of the T-CSI. Without it, nothing is read.',
      },
      terminatingTdp: { ...DETECTION_POINT, description: 'The same for a terminating call.' },
      serviceKeys: {
        type: 'object',
        additionalProperties: { type: 'integer', minimum: 0 },
        default: {},
        description:
          "When the trigger is the other side's: the service key to use for each of the HLR's, or for `default`.",
      },
    },
    additionalProperties: false,
  },
  shared: { hlr: HlrConfig, charging: CapChargingConfig },
  requires: [Subscriber, CallType],
  reads: [ChargeMode, RoamingIndicator, RegistrationRecords],
  writes: [OcImTdpHeader],
  services: { ss7: optional(Ss7) },
  counters: {
    ExecutionNotRequired: 'There was nothing to read.',
    RequestSent: 'The HLR was asked.',
    RequestFailed: 'It gave no result.',
    ReceivedATSIResult: 'It gave a result.',
    InvalidResponse: 'The result lacked the trigger.',
    FetchedIMCSI: 'The trigger was read.',
    ServiceKeyMappingFailed: '`serviceKeys` lacked the key, which was used as it is.',
    DialogOpenRefused: 'The dialogue was refused.',
    UserAbortedDialog: 'The HLR aborted it.',
    ProviderAbortedDialog: 'The network aborted it.',
    OperationErrorOccurred: 'The HLR answered with an error, or not in time.',
  },
  prepare: ({ shared }) => hlrAddressing(shared.hlr),
  async run({ fields, settings, shared: { charging }, prepared: addressing, services: { ss7 }, counters, warn }) {
    const isTerminating = fields.CallType === 'MobileTerminating';
    const point = isTerminating ? settings.terminatingTdp : settings.originatingTdp;
    if (point === undefined || !isChargedByCap(fields, charging)) return counters.ExecutionNotRequired.increment();
    if (!ss7) throw new CannotStartError('signalbox.yaml has no ss7 section');
    const csi = point === TERM_ATTEMPT_AUTHORIZED ? 'tCsi' : 'oCsi';
    const { about, dialogue } = addressing(servedMsisdn(fields));
    counters.RequestSent.increment();
    const argument = { ...about, requestedSubscriptionInfo: { requestedCamelSubscriptionInfo: csi } } as const;
    const answer = await ss7.query('anyTimeSubscriptionInterrogation', argument, dialogue);
    if (answer.type !== 'result') {
      const { kind, cause } = failureOf(answer);
      counters.RequestFailed.increment();
      counters[FAILURE_COUNTERS[kind]].increment();
      return warn(`the HLR gave no CAMEL subscription: ${cause}`);
    }
    counters.ReceivedATSIResult.increment();
    const trigger = answer.result.camelSubscriptionInfo?.[csi]?.tdpDataList.find(
      (each) => each.triggerDetectionPoint === point,
    );
    if (!trigger) return counters.InvalidResponse.increment();

    const isOwnSide = isTerminating === (csi === 'tCsi');
    const serviceKey = isOwnSide
      ? trigger.serviceKey
      : (settings.serviceKeys[trigger.serviceKey] ?? settings.serviceKeys.default);
    if (serviceKey === undefined) counters.ServiceKeyMappingFailed.increment();
    const { digits, nature, plan } = trigger.gsmScfAddress;
    fields.OcImTdpHeader = Object.entries({
      bcsmTriggerDetectionPoint: isTerminating ? 'termAttemptAuthorized' : 'collectedInfo',
      defaultCallHandling: trigger.defaultCallHandling,
      serviceKey: serviceKey ?? trigger.serviceKey,
      'scfAddress.address': digits,
      'scfAddress.nature': NATURES[nature] ?? nature,
      'scfAddress.numberingPlan': PLANS[plan] ?? plan,
    })
      .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`))
      .join(',');
    counters.FetchedIMCSI.increment();
  },
});
