import type { SipEntity } from '../../protocols/sip/message/headers.ts';
import { bodyParts } from '../../protocols/sip/message/multipart.ts';
import { findBodyStart, parseSipMessage } from '../../protocols/sip/message/parse.ts';
import type { WireFormat } from '../area.ts';
import { type Bodies, plainBody } from './content.ts';

/** Bodies that hold no text of a subscriber's. Any other is overwritten, unless its format knows where the text is. */
const SIGNALLING = new Set([
  'application/sdp',
  'application/3gpp-ims+xml',
  'application/reginfo+xml',
  'message/sip',
  'message/sipfrag',
]);

export function sipWire(bodies: Bodies): WireFormat {
  const hidden = (part: SipEntity) => {
    if (SIGNALLING.has(part.contentType ?? '')) return part.body;
    return bodies.formatOf(part)?.hideText?.(Buffer.from(part.body)) ?? Buffer.alloc(part.body.length, 'x');
  };
  return {
    protocol: 'sip',
    decode(bytes) {
      const message = parseSipMessage(bytes);
      if (typeof plainBody(message.body) === 'string' && !bodies.formatOf(message)) return bytes.toString();
      return (
        bytes.toString('utf8', 0, findBodyStart(bytes)) + JSON.stringify(bodies.describe(message).body, undefined, 2)
      );
    },
    hideText(bytes) {
      const message = parseSipMessage(bytes);
      try {
        // The parts are views of `bytes`.
        for (const part of bodyParts(message)) hidden(part).copy(part.body);
      } catch {
        message.body.fill('x');
      }
      return bytes;
    },
  };
}
