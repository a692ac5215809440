import {
  CannotStartError,
  defineFeature,
  isSipRequest,
  isTcapEvent,
  mapAddress,
  pointsOf,
  Ss7,
  tcapOutcomeOf,
} from 'signalbox';
import { MSISDN } from '../sms/fields.ts';
import { hlrDialogue } from '../sms/map-addresses.ts';
import { IPSMGWSharedConfig } from '../sms/settings.ts';
import { UssdConversationComplete, UssdTextAsBytes, UssdTextAsText, UssiError, UssiErrorCode } from './fields.ts';

const HLR_LEG = 'hlr';

const ERROR_CODES: Readonly<Record<string, number>> = {
  systemFailure: UssiError.UNSPECIFIED,
  dataMissing: UssiError.UNSPECIFIED,
  callBarred: UssiError.UNSPECIFIED,
  unknownAlphabet: UssiError.UNKNOWN_ALPHABET,
  unexpectedDataValue: UssiError.UNEXPECTED_DATA_VALUE,
  ussdBusy: UssiError.BUSY,
};

export const HandleMobileInitiatedUssd = defineFeature({
  name: 'HandleMobileInitiatedUssd',
  summary:
    "Sends the subscriber's USSD string to the HLR, and takes its answer. A dialogue of several steps is aborted.",
  points: pointsOf(['setup', 'request', 'response'], ['SipAccess', 'SipMidSession']),
  continuesAt: ['request', 'response'],
  shared: { config: IPSMGWSharedConfig },
  requires: [MSISDN],
  writes: [UssdTextAsBytes, UssdTextAsText, UssiErrorCode, UssdConversationComplete],
  services: { ss7: Ss7 },
  counters: {
    SendProcessUnstructuredSSRequestSucceeded: 'ProcessUnstructuredSS-Request was queued for the HLR.',
    SendProcessUnstructuredSSRequestFailed: 'It could not be delivered.',
    ReceiveProcessUnstructuredSSRequestAck: 'The HLR answered.',
    ReceiveProcessUnstructuredSSRequestError: 'The HLR sent a MAP error.',
    ReceiveUnexpectedError: 'The dialogue failed, or the error has no USSI code.',
    ReceiveUnstructuredSSNotify: 'The HLR tried to start a dialogue of several steps.',
  },
  run({ session, fields, shared: { config }, services: { ss7 }, counters }) {
    const { event } = session;
    if (fields.UssdConversationComplete) return;
    if (session.point.role === 'setup' && isSipRequest(event, 'INVITE') && !session.leg(HLR_LEG)) {
      if (!fields.UssdTextAsBytes) throw new CannotStartError('UssdTextAsBytes is not set');
      const { dataCodingScheme, bytes: ussdString } = fields.UssdTextAsBytes;
      const msisdn = mapAddress(fields.MSISDN);
      const leg = ss7.open(HLR_LEG, 'networkUnstructuredSs', {
        ...hlrDialogue(config, fields.MSISDN),
        destinationReference: msisdn,
        originationReference: mapAddress(config.gatewayAddress),
      });
      leg.invoke('processUnstructuredSSRequest', { dataCodingScheme, ussdString, msisdn });
      return counters.SendProcessUnstructuredSSRequestSucceeded.increment();
    }
    if (!isTcapEvent(event) || event.leg.name !== HLR_LEG) return;
    const outcome = tcapOutcomeOf(event, 'processUnstructuredSSRequest');
    if (!outcome && !event.components.some(({ type }) => type === 'invoke')) return;

    fields.UssdConversationComplete = true;
    fields.UssdTextAsText = fields.UssdTextAsBytes = undefined;
    if (outcome?.type === 'result') {
      const { dataCodingScheme, ussdString: bytes } = outcome.result;
      // A service that has nothing to say ends the dialogue without a string.
      if (bytes) fields.UssdTextAsBytes = { dataCodingScheme, bytes };
      counters.ReceiveProcessUnstructuredSSRequestAck.increment();
      return event.leg.release();
    }
    const code = outcome?.type === 'error' ? ERROR_CODES[outcome.error.name] : undefined;
    fields.UssiErrorCode = code ?? UssiError.UNSPECIFIED;
    if (!outcome) {
      counters.ReceiveUnstructuredSSNotify.increment();
      return event.leg.abort();
    }
    if (outcome.type === 'error') counters.ReceiveProcessUnstructuredSSRequestError.increment();
    else if (outcome.reason === 'undeliverable') counters.SendProcessUnstructuredSSRequestFailed.increment();
    if (code === undefined) counters.ReceiveUnexpectedError.increment();
    event.leg.release();
  },
});
