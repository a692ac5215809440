import { findBody, Sdp, type SipMessage } from 'signalbox';
import { SDP } from './legs.ts';

export function sdpOf(message: SipMessage | undefined): Sdp | undefined {
  const body = message && findBody(message, SDP);
  return body && Sdp.parse(body);
}

/** The offer in a request, or in the 2xx to an INVITE that made none (RFC 3261 §13.2.1). */
export function offerIn(message: SipMessage): Sdp | undefined {
  if (message.isRequest) return message.method === 'INVITE' || message.method === 'UPDATE' ? sdpOf(message) : undefined;
  const makesOffer = message.method === 'INVITE' && message.isSuccess && message.request?.body.length === 0;
  return makesOffer ? sdpOf(message) : undefined;
}

/** Whether the offerer wants to receive nothing (RFC 3264 §8.4), which older phones say with the address 0.0.0.0. */
export function holdsCall(offer: Sdp): boolean {
  const streams = offer.media.filter(({ port }) => port !== 0);
  return (
    streams.length > 0 &&
    streams.every(
      (stream) =>
        ['sendonly', 'inactive'].includes(offer.directionOf(stream)) ||
        (stream.value('c') ?? offer.session.value('c'))?.endsWith(' 0.0.0.0'),
    )
  );
}
