import { bodyParts, defineFeature, pointsOf, Sdp, setBodyParts, sipLeg } from 'signalbox';
import { StripPreconditionsLegNames } from './fields.ts';
import { SDP } from './legs.ts';
import { removeOptionTag } from './option-tags.ts';

/** RFC 3312 §4. */
const ATTRIBUTES = ['curr', 'des', 'conf'];

export const StripPreconditions = defineFeature({
  name: 'StripPreconditions',
  summary:
    'Takes preconditions out of the INVITEs that a feature has forked, for callers that cannot negotiate them in several early dialogs.',
  points: pointsOf(['setup', 'request', 'response', 'timer', 'charging'], ['SipAccess']),
  settings: {
    type: 'object',
    properties: { enabled: { type: 'boolean', default: false, description: 'With false, nothing is taken out.' } },
    additionalProperties: false,
  },
  writes: [StripPreconditionsLegNames],
  counters: {
    RemovePreconditionsFields: 'Preconditions were taken out of an INVITE.',
    InviteNotFoundInQueue: 'A named leg had messages to send, but no INVITE.',
    MessageQueueEmpty: 'A named leg had nothing to send.',
    InvalidSDP: "An INVITE's session description could not be read.",
  },
  run({ session, fields, settings, counters }) {
    const names = fields.StripPreconditionsLegNames;
    if (!names || !settings.enabled) return;
    fields.StripPreconditionsLegNames = undefined;
    for (const name of names) {
      const queue = sipLeg(session, name)?.queue ?? [];
      const invite = queue.find((message) => message.isRequest && message.method === 'INVITE');
      if (!invite) {
        counters[queue.length === 0 ? 'MessageQueueEmpty' : 'InviteNotFoundInQueue'].increment();
        continue;
      }
      const parts = bodyParts(invite);
      const part = parts.find(({ contentType }) => contentType === SDP);
      const sdp = part && Sdp.parse(part.body);
      if (part && !sdp) counters.InvalidSDP.increment();
      if (!part || !sdp?.media.some((stream) => ATTRIBUTES.some((each) => stream.attributes(each).length > 0)))
        continue;
      for (const stream of sdp.media) stream.removeAttributes(...ATTRIBUTES);
      part.body = sdp.toBuffer();
      if (part !== invite) setBodyParts(invite, parts);
      for (const header of ['Supported', 'Require']) removeOptionTag(invite, header, 'precondition');
      counters.RemovePreconditionsFields.increment();
    }
  },
});
