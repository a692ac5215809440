import { defineFeature, isInstructionFailure, isSipResponse, pointsOf } from 'signalbox';
import { MoSubmission } from './fields.ts';

export const IPSMGWMOSubmitReport = defineFeature({
  name: 'IPSMGWMOSubmitReport',
  summary: 'Once a submission has ended, sends the phone its RP-ACK or RP-ERROR in a new MESSAGE.',
  points: pointsOf(['setup', 'response', 'timer', 'charging', 'instructionFailure'], ['SipTransaction']),
  continuesAt: ['response'],
  reads: [MoSubmission],
  state: () => ({ isCounted: false }),
  counters: {
    SentAck: 'An RP-ACK was sent.',
    SentError: 'An RP-ERROR was sent.',
    ErrorSendingMessage: 'The report could not be sent.',
    ReceivedOk: 'The phone accepted the report.',
    ReceivedError: 'It was refused, or not answered.',
  },
  run({ session: { event }, fields: { MoSubmission: submission }, state, counters }) {
    if (!submission?.report) return;
    if (!submission.reportLeg) submission.sendReport();
    // A refusal for want of credit has queued the report already.
    if (!state.isCounted) counters[submission.accepted ? 'SentAck' : 'SentError'].increment();
    state.isCounted = true;
    if (event.leg !== submission.reportLeg) return;
    if (isInstructionFailure(event)) {
      counters.ErrorSendingMessage.increment();
      event.leg.release();
    } else if (isSipResponse(event) && event.message.isFinal) {
      counters[event.message.isSuccess ? 'ReceivedOk' : 'ReceivedError'].increment();
    }
  },
});
