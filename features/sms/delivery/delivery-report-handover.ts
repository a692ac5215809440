import { CALLED_PARTY, CannotStartError, defineFeature, isSipRequest, pointsOf, Sip, sipLeg } from 'signalbox';
import { ReceivedRpMessage } from '../fields.ts';
import { senderMsisdn } from '../sip-messages.ts';
import { keyOfCallId, keyOfReference, REPORT_LEG } from './report-keys.ts';

export const IPSMGWDeliveryReportHandover = defineFeature({
  name: 'IPSMGWDeliveryReportHandover',
  summary:
    "Hands a phone's RP-ACK or RP-ERROR to the delivery that waits for it, on this node or another. If none does, it answers 404.",
  points: pointsOf(['setup'], ['SipTransaction']),
  requires: [ReceivedRpMessage],
  services: { sip: Sip },
  counters: {
    ACNameBindingFound: 'A delivery was waiting for the report.',
    ACNameBindingError: 'None was.',
    RelayedToOtherNode: 'It was for a delivery on another node.',
  },
  run({ session, fields, services, counters }) {
    const { event } = session;
    if (!isSipRequest(event, 'MESSAGE')) throw new CannotStartError('the event is not a MESSAGE');
    const callId = event.message.first('In-Reply-To');
    const key = callId
      ? keyOfCallId(callId)
      : keyOfReference(senderMsisdn(event.message) ?? '', fields.ReceivedRpMessage.reference);
    if (session.handOver(key, REPORT_LEG)) return counters.ACNameBindingFound.increment();
    const onward = sipLeg(session, CALLED_PARTY);
    const node = services.sip.otherNodeFor(event.message);
    if (onward && node) {
      onward.nextHop = node;
      return counters.RelayedToOtherNode.increment();
    }
    counters.ACNameBindingError.increment();
    event.leg.respond(404);
    session.end();
  },
});
