import {
  defineFeature,
  isSipRequest,
  isSipResponse,
  pointsOf,
  RpCause,
  type RpMessage,
  Sip,
  type SipRequest,
} from 'signalbox';
import { MSISDN, ReceivedRpMessage, SRI4SMError, SRI4SMResult } from '../sms/fields.ts';
import { IPSMGWSharedConfig } from '../sms/settings.ts';
import { rpReply, senderMsisdn } from '../sms/sip-messages.ts';
import { ReadyForSMError, ReadyForSMResult } from './fields.ts';

const REPLY_LEG = 'smmaReply';
const ACCEPTED_TIMER = 'SMMAAccepted';

const CAUSES: Readonly<Record<string, number>> = {
  unknownSubscriber: RpCause.UNKNOWN_SUBSCRIBER,
  callBarred: RpCause.CALL_BARRED,
  teleserviceNotProvisioned: RpCause.REQUESTED_FACILITY_NOT_SUBSCRIBED,
  absentSubscriber: RpCause.DESTINATION_OUT_OF_ORDER,
  absentSubscriberSM: RpCause.DESTINATION_OUT_OF_ORDER,
  facilityNotSupported: RpCause.REQUESTED_FACILITY_NOT_IMPLEMENTED,
};

interface State {
  /** The RP-SMMA's MESSAGE. */
  request?: SipRequest;
  reply?: 'RP-ACK' | 'RP-ERROR';
}

export const IPSMGWSMMAResponse = defineFeature({
  name: 'IPSMGWSMMAResponse',
  aliases: ['IPSMGWSMMAResonse'],
  summary: "Accepts a phone's notice that it has memory again, and tells the phone how the HLR took it.",
  points: pointsOf(['setup', 'timer', 'response'], ['SipTransaction']),
  continuesAt: ['timer', 'response'],
  parameters: {
    type: 'object',
    properties: {
      mode: {
        type: 'string',
        enum: ['prepare', 'send'],
        description:
          '`prepare` answers 202, and has ServiceTimer run as soon as that is sent: the place to ask the HLR. `send` ' +
          'then sends RP-ACK or RP-ERROR, and at Response counts whether it arrived.',
      },
    },
    required: ['mode'],
    additionalProperties: false,
  },
  shared: { config: IPSMGWSharedConfig },
  requires: [ReceivedRpMessage],
  reads: [SRI4SMResult, SRI4SMError, ReadyForSMResult, ReadyForSMError],
  writes: [MSISDN],
  services: { sip: Sip },
  state: (): State => ({}),
  counters: {
    SavedMSISDN: "The sender's number was found.",
    NoPAIAvailable: 'No identity of the sender is an international number.',
    SentRPACK: 'An RP-ACK was accepted.',
    FailedToSendRPACK: 'An RP-ACK was refused, or not answered.',
    SentRPError: 'An RP-ERROR was accepted.',
    FailedToSendRPError: 'An RP-ERROR was refused, or not answered.',
    FailedToPrepareSIPMessage: '`send` ran although `prepare` had not accepted an RP-SMMA.',
  },
  run({ session, parameters: { mode }, fields, shared: { config }, state, services: { sip }, counters, warn }) {
    const { event } = session;
    const { reference, type } = fields.ReceivedRpMessage;
    const reply = (request: SipRequest, cause?: number) => {
      const header = { direction: 'mt', reference } as const;
      const rp: RpMessage = cause ? { type: 'RP-ERROR', ...header, cause } : { type: 'RP-ACK', ...header };
      state.reply = rp.type;
      session.cancelTimer(ACCEPTED_TIMER);
      sip.createLeg(REPLY_LEG, rpReply(request, rp, sip, config));
    };

    if (mode === 'prepare') {
      if (!isSipRequest(event, 'MESSAGE') || type !== 'RP-SMMA' || state.request) return;
      const request = event.message;
      state.request = request;
      event.leg.respond(202);
      session.onCriticalFailure(() => {
        if (event.leg.finalStatus === 202 && !state.reply) reply(request, RpCause.NETWORK_OUT_OF_ORDER);
      });
      fields.MSISDN = senderMsisdn(request);
      if (fields.MSISDN === undefined) {
        counters.NoPAIAvailable.increment();
        return reply(request, RpCause.UNIDENTIFIED_SUBSCRIBER);
      }
      counters.SavedMSISDN.increment();
      session.startTimer(ACCEPTED_TIMER, 0);
    } else if (!state.request) {
      counters.FailedToPrepareSIPMessage.increment();
      warn('mode "prepare" has not accepted an RP-SMMA');
    } else if (state.reply) {
      if (!isSipResponse(event) || event.leg.name !== REPLY_LEG || !event.message.isFinal) return;
      const isAck = state.reply === 'RP-ACK';
      if (event.message.isSuccess) (isAck ? counters.SentRPACK : counters.SentRPError).increment();
      else (isAck ? counters.FailedToSendRPACK : counters.FailedToSendRPError).increment();
    } else if (fields.SRI4SMResult === 'FAILED' || fields.ReadyForSMResult === 'FAILED') {
      reply(state.request, CAUSES[fields.SRI4SMError ?? fields.ReadyForSMError ?? ''] ?? RpCause.NETWORK_OUT_OF_ORDER);
    } else if (fields.ReadyForSMResult === 'SUCCESS') {
      reply(state.request);
    }
  },
});
