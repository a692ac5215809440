import { defineFeature, isSipEvent, pointsOf, type Sdp, type SipMessage } from 'signalbox';
import { CallType, MMTelServices } from '../fields.ts';
import { inForce } from '../services.ts';
import { ANNOUNCEMENT_ID } from '../settings.ts';
import { MidCallAnnouncementInfoQueue, MidCallAnnouncementPlayedParty } from './fields.ts';
import { partnerOf, SDP, servedLeg } from './legs.ts';
import { holdsCall, offerIn, sdpOf } from './offers.ts';

/** No media, but enough for RTCP to keep the bearer alive (TS 24.610 §4.5.2.4.2). */
const HELD_BANDWIDTH = ['b=AS:0', 'b=RS:800', 'b=RR:800'];

export const MMTelHold = defineFeature({
  name: 'MMTelHold',
  summary:
    'Lets the served user hold a call (TS 24.610): checks the subscription, saves bandwidth, and tells the held party.',
  points: pointsOf(['request', 'response', 'timer'], ['SipMidSession']),
  settings: {
    type: 'object',
    properties: {
      lowerBandwidth: {
        type: 'boolean',
        default: false,
        description: 'In the answer to a hold, lower the bandwidth of each held stream to what RTCP needs.',
      },
      announcementId: { ...ANNOUNCEMENT_ID, description: 'Played to the party that has been put on hold.' },
    },
    additionalProperties: false,
  },
  reads: [MMTelServices, CallType],
  writes: [MidCallAnnouncementInfoQueue, MidCallAnnouncementPlayedParty],
  counters: {
    Held: 'The served user put a call on hold.',
    Resumed: 'The served user took a call off hold.',
    HoldRefused: 'A user whom the operator does not allow to hold calls got a 403.',
    BandwidthLowered: 'An answer was changed to save bandwidth.',
  },
  state: () => ({ isHolding: false, owesAnnouncement: false }),
  run(context) {
    const { session, fields, settings, counters } = context;
    const { event } = session;
    if (!isSipEvent(event) || !event.relayed || event.message.method === 'BYE') return;
    const { message, relayed, leg } = event;
    const served = servedLeg(session, fields.CallType);
    const hold = fields.MMTelServices?.hold;
    const { state } = context;

    if (message.isRequest && leg === served) {
      const offer = hold && !inForce(hold) ? offerIn(message) : undefined;
      if (offer && holdsCall(offer)) {
        leg.respondTo(message, 403);
        return counters.HoldRefused.increment();
      }
    } else if (!message.isRequest && message.isSuccess && leg !== served) {
      const offer = message.request && offerIn(message.request);
      if (!offer) return;
      const isHolding = holdsCall(offer);
      if (isHolding && settings.lowerBandwidth && lowerBandwidth(relayed)) counters.BandwidthLowered.increment();
      if (isHolding === state.isHolding) return;
      state.isHolding = isHolding;
      state.owesAnnouncement = isHolding && settings.announcementId !== 0;
      counters[isHolding ? 'Held' : 'Resumed'].increment();
    }

    // The announcement needs an offer of its own, so it waits until the hold's exchange is complete.
    if (!state.owesAnnouncement || message.method === 'INVITE') return;
    state.owesAnnouncement = false;
    fields.MidCallAnnouncementInfoQueue = [...(fields.MidCallAnnouncementInfoQueue ?? []), settings.announcementId];
    fields.MidCallAnnouncementPlayedParty = partnerOf(served)?.name;
  },
});

function lowerBandwidth(response: SipMessage): boolean {
  const answer: Sdp | undefined = response.contentType === SDP ? sdpOf(response) : undefined;
  if (!answer) return false;
  for (const stream of answer.media.filter(({ port }) => port !== 0)) {
    const others = stream.lines.filter((line) => !/^b=(?:AS|RS|RR):/.test(line));
    // RFC 8866 §5: bandwidth comes after the lines m, i and c.
    const place = others.findLastIndex((line) => /^[mic]=/.test(line)) + 1;
    stream.lines = others.toSpliced(place, 0, ...HELD_BANDWIDTH);
  }
  response.body = answer.toBuffer();
  return true;
}
