import {
  DELIVERY_FAILURE_CAUSES,
  defineFeature,
  isInstructionFailure,
  isTcapLeg,
  type MapError,
  pointsOf,
  Ss7,
  type TcapLeg,
  tcapOutcomeOf,
} from 'signalbox';
import { CSDeliveryStatus, FallbackAllowed, MTFSMDeliveryOrder, SmsAttempt } from '../fields.ts';
import { forwardingDialogue } from '../map-addresses.ts';
import { isAbsent } from '../routing/routing-query.ts';
import { IPSMGWSharedConfig } from '../settings.ts';
import { MSC_LEG, REFUSAL } from './delivery.ts';
import { CSDeliveryAttempted, CSDeliveryFailed, DeliveryPending, MtDelivery } from './fields.ts';
import { STATUS_REPORT_COUNTERS, StatusReports } from './status-report.ts';

const SGSN_SUBSYSTEM = 149;

const versionName = (version: number) => `V${version}` as 'V1' | 'V2' | 'V3';
const causeCode = ({ cause }: MapError) => (typeof cause === 'string' ? DELIVERY_FAILURE_CAUSES.indexOf(cause) : cause);

export const IPSMGWCSDelivery = defineFeature({
  name: 'IPSMGWCSDelivery',
  summary:
    'Delivers a pending message to the MSC or SGSN in MT-ForwardSM, at the highest MAP version that both ends have. ' +
    'Then it answers the service centre and tells the HLR, or leaves the message pending for the fallback.',
  points: pointsOf(
    ['setup', 'request', 'response', 'timer', 'charging', 'instructionFailure'],
    ['SipThirdPartyAccess'],
  ),
  continuesAt: ['response'],
  settings: {
    type: 'object',
    properties: {
      deliveryFallbackAvoidanceCodes: {
        type: 'array',
        items: { type: 'integer', minimum: -1, maximum: 255 },
        default: [0],
        description: 'Causes of SM-DeliveryFailure after which SIP is not tried. 0 is a full memory.',
      },
    },
    additionalProperties: false,
  },
  shared: { config: IPSMGWSharedConfig },
  reads: [MtDelivery, MTFSMDeliveryOrder],
  writes: [CSDeliveryStatus, CSDeliveryAttempted, CSDeliveryFailed, DeliveryPending, FallbackAllowed, SmsAttempt],
  services: { ss7: Ss7 },
  state: () => ({ waitingOn: undefined as TcapLeg | undefined, isNewDialogue: true, reports: new StatusReports() }),
  counters: {
    AttemptedV1Open: 'A dialogue of version 1 was opened.',
    AttemptedV2Open: 'A dialogue of version 2 was opened.',
    AttemptedV3Open: 'A dialogue of version 3 was opened.',
    FallbackToV1: 'The MSC asked for version 1.',
    FallbackToV2: 'The MSC asked for version 2.',
    SuccessfullyDeliveredV1: 'Delivered in version 1.',
    SuccessfullyDeliveredV2: 'Delivered in version 2.',
    SuccessfullyDeliveredV3: 'Delivered in version 3.',
    ErrorDeliveringV1: 'Not delivered in version 1.',
    ErrorDeliveringV2: 'Not delivered in version 2.',
    ErrorDeliveringV3: 'Not delivered in version 3.',
    FailedToSendOpen: 'A new dialogue could not be sent.',
    FailedToSendMTFSM: 'A message could not be sent in an open dialogue.',
    SystemError: 'The MSC gave no answer, so the service centre got systemFailure.',
    ...STATUS_REPORT_COUNTERS,
  },
  run({ session, settings, fields, shared: { config }, state, services: { ss7 }, counters }) {
    const { event } = session;
    const { MtDelivery: delivery, MTFSMDeliveryOrder: order } = fields;
    if (!delivery?.route) return;
    state.reports.hear(event, counters);

    const stopFailed = () => {
      state.waitingOn?.queue.splice(0);
      state.waitingOn?.release();
      state.waitingOn = undefined;
      fields.CSDeliveryStatus = 'FAILED';
      fields.CSDeliveryFailed = true;
    };
    const fail = (received: MapError | undefined) => {
      stopFailed();
      const error = received ?? { name: 'systemFailure' };
      delivery.csError = error;
      if (error.cause === 'memoryCapacityExceeded') delivery.csOutcome = error.cause;
      else if (isAbsent(error) || (received && order === 'PS_THEN_CS')) delivery.csOutcome = 'absentSubscriber';

      const code = causeCode(error);
      const isAvoided = code !== undefined && settings.deliveryFallbackAvoidanceCodes.includes(code);
      const fallsBack = order === 'CS_THEN_PS' && !isAvoided && !delivery.leg.ended;
      fields.FallbackAllowed = fields.DeliveryPending = fallsBack;
      if (fallsBack) return;
      if (!received) counters.SystemError.increment();
      delivery.fail(error);
      state.reports.send(delivery, ss7, config, counters);
    };

    if (state.waitingOn) {
      const leg = state.waitingOn;
      if (event.leg !== leg) return;
      if (isInstructionFailure(event)) {
        counters.FailedToSendMTFSM.increment();
        return fail(undefined);
      }
      const outcome = tcapOutcomeOf(event, 'mtForwardSM');
      if (!outcome) return;
      for (const [index, version] of state.isNewDialogue ? leg.versionsTried.entries() : []) {
        counters[`Attempted${versionName(version)}Open`].increment();
        if (index > 0) counters[version === 1 ? 'FallbackToV1' : 'FallbackToV2'].increment();
      }
      const version = versionName(leg.context.version);
      if (outcome.type === 'result') {
        counters[`SuccessfullyDelivered${version}`].increment();
        state.waitingOn = undefined;
        fields.CSDeliveryStatus = 'SUCCEEDED';
        return delivery.succeed(outcome.result.smRpUi);
      }
      const wasLost = outcome.type === 'failure' && outcome.reason === 'undeliverable';
      const unsent = state.isNewDialogue ? 'FailedToSendOpen' : 'FailedToSendMTFSM';
      counters[wasLost ? unsent : (`ErrorDelivering${version}` as const)].increment();
      return fail(outcome.type === 'error' ? outcome.error : undefined);
    }

    if (!fields.DeliveryPending || fields.CSDeliveryAttempted || session.ending) return;
    const { argument } = delivery.invoke;
    const { imsi, locationInfoWithLmsi: location } = delivery.route.result;
    const node = {
      digits: location.networkNodeNumber.digits,
      ssn: location.gprsNodeIndicator ? SGSN_SUBSYSTEM : undefined,
    };
    // The MSC keeps its dialogue, and the radio channel, open while the service centre has more to send.
    const open = session.leg(MSC_LEG);
    const options = forwardingDialogue(config, node, argument.smRpUi, delivery.leg.context.version);
    const leg = isTcapLeg(open) && !open.releasing ? open : ss7.open(MSC_LEG, 'shortMsgMTRelay', options);
    leg.invoke('mtForwardSM', {
      ...argument,
      smRpDa: { imsi },
      smRpOa: { serviceCentreAddress: delivery.serviceCentre },
    });
    state.waitingOn = leg;
    state.isNewDialogue = leg !== open;
    fields.DeliveryPending = false;
    fields.CSDeliveryAttempted = true;
    fields.SmsAttempt = {
      route: 'MT_CS',
      leg,
      message: delivery,
      refuse() {
        if (delivery.answered) return;
        stopFailed();
        delivery.fail(REFUSAL);
      },
    };
  },
});
