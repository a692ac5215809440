import {
  addressUri,
  defineFeature,
  isSipRequest,
  isSipResponse,
  messageOf,
  msisdnOfPublicIds,
  pointsOf,
  type SipLeg,
  type UssdLanguage,
} from 'signalbox';
import { MSISDN } from '../sms/fields.ts';
import { UssdConversationComplete, UssdLanguageDcsMapping, UssdTextAsText, UssiErrorCode } from './fields.ts';
import { readUssiInvite, USSD_CONTENT_TYPE, ussdAnswerBody, ussdErrorBody } from './ussd-body.ts';

interface State {
  stage: 'new' | 'answered' | 'acknowledged' | 'over';
  phone?: SipLeg;
  /** Of the request. It stands in when the answer names none. */
  language?: UssdLanguage;
}

export const HandleUssiInvite = defineFeature({
  name: 'HandleUssiInvite',
  summary: 'Answers a USSI INVITE and, once it is acknowledged and the answer is known, sends that in a BYE.',
  points: pointsOf(['setup', 'request', 'response'], ['SipAccess', 'SipMidSession']),
  continuesAt: ['request', 'response'],
  reads: [UssdConversationComplete, UssiErrorCode],
  writes: [MSISDN, UssdTextAsText, UssdLanguageDcsMapping],
  state: (): State => ({ stage: 'new' }),
  counters: {
    ReceivedUssiInvite: 'An INVITE had both a USSD string and a session description.',
    SavedUssiData: 'Its string and language were put in the session.',
    SentInvite200Response: 'It was answered.',
    ReceivedInviteAck: 'The answer was acknowledged.',
    SentByeWithSuccess: 'A BYE carried the answer.',
    SentByeWithError: 'A BYE carried an error code.',
    ReceivedBye200Response: 'The phone accepted the BYE.',
    EndSessionInError: 'An INVITE was refused.',
  },
  run({ session, fields, state, counters, warn }) {
    const { event } = session;
    if (state.stage === 'new' && isSipRequest(event, 'INVITE')) {
      const refuse = (status: number, reason: string) => {
        event.leg.respond(status, reason);
        counters.EndSessionInError.increment();
        state.stage = 'over';
        warn(reason);
        session.end();
      };
      let invite: ReturnType<typeof readUssiInvite>;
      try {
        invite = readUssiInvite(event.message);
      } catch (error) {
        return refuse(400, messageOf(error));
      }
      counters.ReceivedUssiInvite.increment();
      // Never From, which the phone writes itself: USSD moves money.
      const asserted = event.message.list('P-Asserted-Identity').flatMap((value) => addressUri(value) ?? []);
      fields.MSISDN = msisdnOfPublicIds(asserted);
      if (!fields.MSISDN) return refuse(403, 'P-Asserted-Identity holds no international number');
      fields.UssdTextAsText = invite.text;
      fields.UssdLanguageDcsMapping = state.language = invite.language;
      counters.SavedUssiData.increment();
      event.leg
        .respond(200)
        .set('Recv-Info', 'g.3gpp.ussd')
        .set('Accept', `${USSD_CONTENT_TYPE}, application/sdp, multipart/mixed`)
        .setBody('application/sdp', invite.offer.refusal().toBuffer());
      event.leg.linked?.release();
      counters.SentInvite200Response.increment();
      state.phone = event.leg;
      state.stage = 'answered';
    } else if (state.stage === 'answered' && isSipRequest(event, 'ACK')) {
      counters.ReceivedInviteAck.increment();
      state.stage = 'acknowledged';
    } else if (isSipRequest(event, 'BYE')) {
      state.stage = 'over';
      event.leg.respondTo(event.message, 200);
      session.end();
    } else if (isSipResponse(event, 'BYE') && event.message.isSuccess) {
      counters.ReceivedBye200Response.increment();
    }

    if (state.stage !== 'acknowledged' || !fields.UssdConversationComplete || !state.phone) return;
    state.stage = 'over';
    const bye = state.phone.request('BYE');
    const { UssiErrorCode: code, UssdTextAsText: text, UssdLanguageDcsMapping: named } = fields;
    const language = (named === 'UNSPECIFIED' ? state.language : named) ?? 'UNSPECIFIED';
    if (code !== undefined) bye.setBody(USSD_CONTENT_TYPE, ussdErrorBody(code));
    else if (text !== undefined) bye.setBody(USSD_CONTENT_TYPE, ussdAnswerBody(text, language));
    (code === undefined ? counters.SentByeWithSuccess : counters.SentByeWithError).increment();
  },
});
