import {
  defineFeature,
  isSipRequest,
  messageOf,
  optional,
  pointsOf,
  RegistrationRecords,
  RpCause,
  ShCache,
  Sip,
  Ss7,
} from 'signalbox';
import {
  FallbackAllowed,
  IsSMSOverIPRegistered,
  MessageReference,
  MTFSMDeliveryOrder,
  PSDeliveryStatus,
  SmsAttempt,
} from '../fields.ts';
import { IPSMGWSharedConfig } from '../settings.ts';
import { gatewayUri, rpRequest } from '../sip-messages.ts';
import { REFUSAL } from './delivery.ts';
import { DeliveryPending, MtDelivery } from './fields.ts';
import { DeliveryMapper, type PsFailure, reportForMap } from './mapper.ts';
import { PsAttempt } from './ps-attempt.ts';
import { REPORT_LEG } from './report-keys.ts';
import { STATUS_REPORT_COUNTERS, StatusReports } from './status-report.ts';

function isUnreachable(failure: PsFailure): boolean {
  return failure.reason === 'timeout' || (failure.reason === 'response' && [408, 410].includes(failure.status));
}

export const IPSMGWPSDelivery = defineFeature({
  name: 'IPSMGWPSDelivery',
  summary:
    'Delivers a pending message to the phone in a SIP MESSAGE, and waits for its report. Then it answers the service ' +
    'centre and tells the HLR, or leaves the message pending for the fallback.',
  points: pointsOf(
    ['setup', 'request', 'response', 'timer', 'charging', 'instructionFailure'],
    ['SipThirdPartyAccess'],
  ),
  continuesAt: ['request', 'response', 'timer'],
  settings: {
    type: 'object',
    properties: {
      fallbackTimerMs: { type: 'integer', minimum: 1, default: 5000, description: 'How long to wait for the report.' },
      rpErrorFallbackAvoidanceCodes: {
        type: 'array',
        items: { type: 'integer', minimum: -1, maximum: 127 },
        default: [22],
        description: 'RP causes after which the MSC is not tried. 22 is a full memory.',
      },
    },
    additionalProperties: false,
  },
  shared: { config: IPSMGWSharedConfig },
  reads: [MtDelivery, MTFSMDeliveryOrder, IsSMSOverIPRegistered, RegistrationRecords, MessageReference],
  writes: [PSDeliveryStatus, DeliveryPending, FallbackAllowed, SmsAttempt],
  services: { sip: Sip, ss7: Ss7, shCache: optional(ShCache), mapper: DeliveryMapper },
  state: () => ({ attempt: undefined as PsAttempt | undefined, reports: new StatusReports() }),
  counters: {
    SentMessage: 'A MESSAGE was queued for the phone.',
    DeliverySucceeded: 'The phone sent RP-ACK.',
    DeliveryFailed: 'The MESSAGE was refused, or the phone sent RP-ERROR.',
    DeliveryTimedOut: 'No report came in time.',
    NotAttemptedCreditLimitReached: 'The subscriber had no credit.',
    NotAttemptedChargingFailure: 'Charging failed.',
    SubscriptionFailed: "The subscription to the phone's reachability failed.",
    ...STATUS_REPORT_COUNTERS,
  },
  run(context) {
    const {
      session,
      settings,
      fields,
      shared: { config },
      state,
      services: { sip, ss7, shCache, mapper },
      counters,
    } = context;
    const { event } = session;
    const delivery = fields.MtDelivery;
    if (!delivery) return;
    const { msisdn } = delivery.routing;
    state.reports.hear(event, counters);

    const stop = (status: 'SUCCEEDED' | 'FAILED' | 'NOT_ATTEMPTED') => {
      state.attempt?.stop();
      state.attempt = undefined;
      fields.PSDeliveryStatus = status;
    };
    const subscribe = () =>
      (shCache?.subscribeToReachability(msisdn) ?? Promise.reject('there is no Sh cache')).catch((error) => {
        counters.SubscriptionFailed.increment();
        context.log.warn({ cause: messageOf(error) }, "the HSS will not tell of a phone's return");
      });
    const fail = (failure: PsFailure) => {
      const isUnregistered = failure.reason === 'unregistered';
      const cause = failure.reason === 'report' ? failure.report.cause : undefined;
      stop(isUnregistered ? 'NOT_ATTEMPTED' : 'FAILED');
      if (isUnreachable(failure) && config.subscribeToUeReachabilityForIp) void subscribe();
      if (isUnreachable(failure) || (isUnregistered && !delivery.csError)) delivery.psOutcome = 'absentSubscriber';
      if (cause === RpCause.MEMORY_CAPACITY_EXCEEDED) delivery.psOutcome = 'memoryCapacityExceeded';

      const isAvoided = cause !== undefined && settings.rpErrorFallbackAvoidanceCodes.includes(cause);
      const fallsBack = fields.MTFSMDeliveryOrder === 'PS_THEN_CS' && !isAvoided && !delivery.leg.ended;
      fields.FallbackAllowed = fields.DeliveryPending = fallsBack;
      if (fallsBack) return;
      delivery.fail((isUnregistered && delivery.csError) || mapper.toMapError(failure));
      state.reports.send(delivery, ss7, config, counters);
    };

    if (state.attempt) {
      const outcome = state.attempt.outcome();
      if (!outcome) return;
      if ('reason' in outcome) {
        counters[outcome.reason === 'timeout' ? 'DeliveryTimedOut' : 'DeliveryFailed'].increment();
        return fail(outcome);
      }
      stop('SUCCEEDED');
      counters.DeliverySucceeded.increment();
      delivery.psOutcome = 'successfulTransfer';
      delivery.succeed(reportForMap(outcome.tpdu));
      return state.reports.send(delivery, ss7, config, counters);
    }
    // A second copy of a report, handed over before the first had ended the attempt.
    if (isSipRequest(event) && event.leg.name === REPORT_LEG) event.leg.respond(404);

    const hasHadItsTurn = fields.MTFSMDeliveryOrder === 'PS_THEN_CS' && fields.FallbackAllowed;
    if (!fields.DeliveryPending || hasHadItsTurn || session.ending) return;
    const { MessageReference: reference, RegistrationRecords: registrations = [] } = fields;
    if (!fields.IsSMSOverIPRegistered) return fail({ reason: 'unregistered' });
    if (reference === undefined) return fail({ reason: 'internal' });

    const tpdu = delivery.invoke.argument.smRpUi;
    const rp = mapper.toRpData({ reference, serviceCentre: delivery.serviceCentre, tpdu });
    const request = rpRequest(mapper.toTarget(msisdn, registrations), rp, gatewayUri(sip, config), config);
    request.add('Request-Disposition', 'no-fork');
    const attempt = new PsAttempt(session, sip, request, msisdn, rp.reference, settings.fallbackTimerMs);
    state.attempt = attempt;
    fields.DeliveryPending = false;
    counters.SentMessage.increment();
    fields.SmsAttempt = {
      route: 'MT_PS',
      leg: attempt,
      message: delivery,
      refuse(reason) {
        if (state.attempt !== attempt) return;
        stop('FAILED');
        counters[reason === 'credit' ? 'NotAttemptedCreditLimitReached' : 'NotAttemptedChargingFailure'].increment();
        delivery.fail(REFUSAL);
      },
    };
  },
});
