import { CannotStartError, defineFeature, isSipLeg, isSipRequest, pointsOf } from 'signalbox';

export const SipReject = defineFeature({
  name: 'SipReject',
  summary:
    'Answers the initial SIP request with an error and ends the session. For a request within a dialog, it refuses that request alone.',
  points: pointsOf(['setup', 'request', 'response', 'timer', 'charging', 'instructionFailure', 'legEnd']),
  parameters: {
    type: 'object',
    properties: {
      status: { type: 'integer', minimum: 300, maximum: 699, description: 'The SIP status.' },
      reason: { type: 'string', description: "The reason phrase, instead of the status's usual one." },
    },
    required: ['status'],
    additionalProperties: false,
  },
  counters: { Rejected: 'A request was refused.' },
  run({ session, parameters: { status, reason }, counters }) {
    // The first refusal stands.
    if (session.ending) return;
    const { event } = session;
    if (isSipRequest(event) && event.message.toTag && event.message.method !== 'ACK') {
      event.leg.respondTo(event.message, status, reason);
    } else {
      const caller = session.legs.filter(isSipLeg).find((leg) => leg.direction === 'incoming' && leg.state === 'early');
      if (!caller) throw new CannotStartError('no SIP request is waiting for an answer');
      caller.respond(status, reason);
      session.end();
    }
    counters.Rejected.increment();
  },
});
