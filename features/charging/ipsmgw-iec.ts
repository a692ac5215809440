import {
  CannotStartError,
  Charging,
  ChargingResult,
  chargingStatus,
  type Debit,
  defineFeature,
  isChargingEvent,
  LatestOcsAnswer,
  optional,
  ServiceContextId,
} from 'signalbox';
import { type Attempt, SmsAttempt } from '../sms/fields.ts';
import { gatewayDigits, IPSMGWSharedConfig } from '../sms/settings.ts';
import { SMS_SOURCES, smsInformation, subscriberAvps } from './sms-avps.ts';

const HOLDER = 'IPSMGWIECFeature';
const IMMEDIATE_EVENT_CHARGING = 50;

interface State {
  attempt?: Attempt;
  /** For the attempt's message, until it is kept or refunded. */
  debit?: Debit | undefined;
  isWaiting: boolean;
}

export const IPSMGWIECFeature = defineFeature({
  name: 'IPSMGWIECFeature',
  summary:
    'Charges for a short message by direct debit: holds it until the debit is granted, and refunds once if the next hop does not accept it. Run it after the feature that submits or delivers.',
  continuesAt: ['charging', 'end'],
  timeoutMs: 35_000,
  parameters: {
    type: 'object',
    properties: {
      onFailure: {
        type: 'string',
        enum: ['refuse', 'deliver'],
        default: 'refuse',
        description:
          'At `OCSFailurePostCC`: give the sender a temporary error, or pass the message on and debit it when the charging server is back.',
      },
    },
    additionalProperties: false,
  },
  settings: {
    type: 'object',
    properties: {
      ratingGroup: { type: 'integer', minimum: 0, maximum: 4294967295, description: 'The Rating-Group.' },
      serviceContextId: { type: 'string', default: ServiceContextId.SMS, description: 'The Service-Context-Id.' },
      realm: { type: 'string', description: "The charging server's realm, instead of `charging.realm`." },
    },
    additionalProperties: false,
  },
  shared: { config: IPSMGWSharedConfig },
  reads: [SmsAttempt, ...SMS_SOURCES],
  writes: [LatestOcsAnswer, ChargingResult],
  services: { charging: optional(Charging) },
  counters: {
    DebitRequested: 'Messages for which a debit was asked.',
    DebitKept: 'Messages that were accepted by the next hop, so that their debit stands.',
    DebitUndone: 'Messages that were refused, failed or went by a free route, so that any debit is refunded.',
    CreditRefused: 'Messages refused for want of credit.',
    RefusedAfterFailure: 'Messages refused for want of the charging server.',
    DeliveredAfterFailure: 'Messages passed on without an answer from the charging server.',
    NotConfigured: 'Messages passed on free of charge because `signalbox.yaml` has no `charging` section.',
  },
  state: (): State => ({ isWaiting: false }),
  run(context) {
    const { session, fields, state, counters } = context;
    const settle = (isOwed: boolean) => {
      const { debit } = state;
      state.debit = undefined;
      state.isWaiting = false;
      if (!debit) return undefined;
      counters[isOwed ? 'DebitKept' : 'DebitUndone'].increment();
      return isOwed ? debit.keep() : debit.refund();
    };
    if (state.attempt?.message.accepted) settle(true);
    // The record is written next, and should show the refund's answer.
    if (session.point.role === 'end') return settle(false);

    const attempt = fields.SmsAttempt;
    if (attempt && attempt !== state.attempt) {
      const { settings, shared, services } = context;
      const isCharged = shared.config.chargingOptions.includes(`IEC_${attempt.route}`);
      // A fallback goes on under the debit of the attempt before it.
      if (!isCharged || attempt.message !== state.attempt?.message) void settle(false);
      state.attempt = attempt;
      if (!isCharged) return;
      if (!services.charging) return counters.NotConfigured.increment();
      if (!state.debit) {
        const subscriber = fields.MSISDN ?? fields.ChargedCall?.subscriber;
        try {
          if (subscriber === undefined) throw new CannotStartError('it is not known who pays: MSISDN is unset');
          state.debit = services.charging.debit({
            ...settings,
            subscriber,
            serviceIdentifier: IMMEDIATE_EVENT_CHARGING,
            units: 1,
            label: fields.ChargedCall?.leg.initialRequest.callId,
            describe: () => ({
              'Service-Information': {
                'IMS-Information': fields.ChargedCall?.imsInformation(false) ?? { 'Node-Functionality': 'AS' },
                'SMS-Information': smsInformation(fields, fields.ShortMessage, 1, gatewayDigits(shared.config)),
              },
              ...subscriberAvps(fields, session.now()),
            }),
          });
        } catch (error) {
          attempt.refuse('unavailable');
          throw error;
        }
        state.isWaiting = true;
        counters.DebitRequested.increment();
      }
      if (state.isWaiting) attempt.leg.suspend(HOLDER);
    }

    const { event } = session;
    if (!isChargingEvent(event) || event.source !== state.debit || !state.isWaiting || !state.attempt) return;
    state.isWaiting = false;
    fields.LatestOcsAnswer = event.answer;
    fields.ChargingResult = chargingStatus(session)?.resultCode;
    const isDenied = event.step === 'CreditLimitReachedPostCC';
    const hasFailed = event.step === 'OCSFailurePostCC';
    if (isDenied || (hasFailed && context.parameters.onFailure === 'refuse')) {
      counters[isDenied ? 'CreditRefused' : 'RefusedAfterFailure'].increment();
      void settle(false);
      return state.attempt.refuse(isDenied ? 'credit' : 'unavailable');
    }
    if (hasFailed) counters.DeliveredAfterFailure.increment();
    state.attempt.leg.resume(HOLDER);
  },
});
