import { CannotStartError, defineFeature, isSipRequest, pointsOf } from 'signalbox';
import { ReceivedRpMessage } from '../fields.ts';
import { senderMsisdn } from '../sip-messages.ts';
import { keyOfCallId, keyOfReference, REPORT_LEG } from './report-keys.ts';

export const IPSMGWDeliveryReportHandover = defineFeature({
  name: 'IPSMGWDeliveryReportHandover',
  summary: "Hands a phone's RP-ACK or RP-ERROR to the delivery that waits for it. If none does, it answers 404.",
  points: pointsOf(['setup'], ['SipTransaction']),
  requires: [ReceivedRpMessage],
  counters: {
    ACNameBindingFound: 'A delivery was waiting for the report.',
    ACNameBindingError: 'None was.',
  },
  run({ session, fields, counters }) {
    const { event } = session;
    if (!isSipRequest(event, 'MESSAGE')) throw new CannotStartError('the event is not a MESSAGE');
    const callId = event.message.first('In-Reply-To');
    const key = callId
      ? keyOfCallId(callId)
      : keyOfReference(senderMsisdn(event.message) ?? '', fields.ReceivedRpMessage.reference);
    if (session.handOver(key, REPORT_LEG)) return counters.ACNameBindingFound.increment();
    counters.ACNameBindingError.increment();
    event.leg.respond(404);
    session.end();
  },
});
