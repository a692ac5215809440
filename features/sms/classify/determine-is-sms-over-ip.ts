import {
  decodeRp,
  defineFeature,
  findBody,
  isSipRequest,
  messageOf,
  pointsOf,
  quote,
  type RpMessage,
  SMS_CONTENT_TYPE,
} from 'signalbox';
import { IsSMSOverIP, MSISDN, ReceivedRpMessage } from '../fields.ts';
import { exposeMessage, MESSAGE_FIELDS } from '../message-fields.ts';
import { senderMsisdn } from '../sip-messages.ts';

const PLANS = { 'RP-DATA': 'MOFSM', 'RP-SMMA': 'SMMA', 'RP-ACK': 'MTFSM_DR', 'RP-ERROR': 'MTFSM_DR' } as const;

export const IPSMGWDetermineIsSMSOverIP = defineFeature({
  name: 'IPSMGWDetermineIsSMSOverIP',
  summary: 'Selects the plan for a SIP MESSAGE that holds an RP message from a phone. Any other is left to be relayed.',
  points: pointsOf(['setup'], ['SipTransaction']),
  writes: [IsSMSOverIP, ReceivedRpMessage, MSISDN, ...MESSAGE_FIELDS],
  selectsPlans: ['MOFSM', 'SMMA', 'MTFSM_DR'],
  counters: {
    IsSMSOverIP: 'A MESSAGE held a short message.',
    SessionIsMOFSM: 'It was a submission.',
    SentSuccess: 'It was passed to a plan that accepts it with 202: a submission, or an RP-SMMA.',
    SentError: 'It could not be read, and got 403.',
  },
  run({ session, fields, counters, warn }) {
    const { event } = session;
    if (!isSipRequest(event, 'MESSAGE')) return;
    const { message: request } = event;
    let rp: RpMessage;
    try {
      const body = request.contentType === SMS_CONTENT_TYPE ? request.body : findBody(request, SMS_CONTENT_TYPE);
      if (!body) return;
      fields.IsSMSOverIP = true;
      counters.IsSMSOverIP.increment();
      rp = decodeRp(body);
    } catch (error) {
      // A damaged multipart body is for its recipient to judge.
      if (!fields.IsSMSOverIP) return;
      event.leg.respond(403).add('Warning', `399 signalbox ${quote(messageOf(error))}`);
      counters.SentError.increment();
      return session.end();
    }
    if (rp.direction === 'mt') return;

    fields.ReceivedRpMessage = rp;
    session.setKey('planId', PLANS[rp.type]);
    // An RP message from a phone ends here, whatever the plan goes on to do.
    event.leg.linked?.release();
    if (rp.type === 'RP-ACK' || rp.type === 'RP-ERROR') return;

    const subscriber = senderMsisdn(request);
    fields.MSISDN = subscriber;
    counters.SentSuccess.increment();
    if (rp.type !== 'RP-DATA') return;
    counters.SessionIsMOFSM.increment();
    const fault = exposeMessage(fields, rp.tpdu, {
      direction: 'mo',
      subscriber,
      serviceCentre: rp.serviceCentre?.address,
    });
    if (fault) warn(`the submitted TPDU cannot be read: ${fault}`);
  },
});
