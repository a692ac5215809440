import { defineFeature, isSipEvent, pointsOf, type SipMessage } from 'signalbox';
import { HeldStatusChanged, LastActiveTime, LastHeldTime, SessionIsHeld } from './fields.ts';
import { holdsCall, offerIn } from './offers.ts';

export const DetectHoldResume = defineFeature({
  name: 'DetectHoldResume',
  summary: 'Notes when an offer from either party puts the call on hold, or takes it off.',
  points: pointsOf(['request', 'response', 'timer'], ['SipMidSession']),
  writes: [HeldStatusChanged, SessionIsHeld, LastActiveTime, LastHeldTime],
  counters: { DetectSessionHold: 'A call was put on hold.', DetectSessionResume: 'A call was taken off hold.' },
  // The offer that made the last change, which is undone if that offer is refused.
  state: (): { change?: SipMessage | undefined } => ({}),
  run(context) {
    const { session, fields, counters } = context;
    const { event } = session;
    fields.HeldStatusChanged = false;
    if (
      !isSipEvent(event) ||
      !event.relayed ||
      (event.message.method !== 'INVITE' && event.message.method !== 'UPDATE')
    )
      return;
    // Another feature may have refused it.
    if (!event.leg.linked?.queue.includes(event.relayed)) return;
    const { message } = event;
    const { state } = context;
    const wasHeld = fields.SessionIsHeld === true;
    const settlesChange = !message.isRequest && message.isFinal && message.request?.origin === state.change;
    if (settlesChange) state.change = undefined;
    const offer = offerIn(message);
    // The party that is held offers recvonly when it refreshes the session, and that resumes nothing.
    const staysHeld =
      wasHeld && offer?.media.every((stream) => stream.port === 0 || offer.directionOf(stream) !== 'sendrecv');
    const isHeld = offer ? staysHeld || holdsCall(offer) : settlesChange && !message.isSuccess ? !wasHeld : wasHeld;
    if (isHeld === wasHeld) return;
    if (message.isRequest) state.change = message;
    fields.HeldStatusChanged = true;
    fields.SessionIsHeld = isHeld;
    fields[isHeld ? 'LastHeldTime' : 'LastActiveTime'] = session.now();
    counters[isHeld ? 'DetectSessionHold' : 'DetectSessionResume'].increment();
  },
});
