// RFC 9260 3.3.2, 3.3.3 and 5.1.
import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Host } from '../../../host/host.ts';
import { type Chunk, chunk, readChunks, writeChunks } from './packet.ts';

export const RECEIVE_WINDOW = 1 << 20;
/** Stream 0 for management, and one for each signalling link selection. */
const STREAMS = 17;
const OFFER_SIZE = 16;
const STATE_COOKIE = 7;
const COOKIE_LIFE_MS = 60_000;
const COOKIE_BODY_SIZE = 2 * OFFER_SIZE + 8;
const SIGNATURE_SIZE = 32;

/** What one side says of itself in INIT or INIT ACK. */
export interface Offer {
  readonly tag: number;
  readonly window: number;
  readonly outboundStreams: number;
  readonly inboundStreams: number;
  readonly firstTsn: number;
}

export interface Agreement {
  readonly own: Offer;
  readonly peer: Offer;
  readonly at: number;
}

export function newOffer({ random }: Host): Offer {
  const [tag, firstTsn] = [(random.integer(0xffff_ffff) + 1) | 0, random.integer(2 ** 32) | 0];
  return { tag, window: RECEIVE_WINDOW, outboundStreams: STREAMS, inboundStreams: 0xffff, firstTsn };
}

export function readOffer(bytes: Buffer): Offer | undefined {
  if (bytes.length < OFFER_SIZE) return undefined;
  const offer = {
    tag: bytes.readInt32BE(0),
    window: bytes.readUInt32BE(4),
    outboundStreams: bytes.readUInt16BE(8),
    inboundStreams: bytes.readUInt16BE(10),
    firstTsn: bytes.readInt32BE(12),
  };
  return offer.tag !== 0 && offer.outboundStreams > 0 && offer.inboundStreams > 0 ? offer : undefined;
}

export function writeOffer(offer: Offer, cookie?: Buffer): Buffer {
  const parameters: Chunk[] = cookie ? [chunk(0, cookie, STATE_COOKIE)] : [];
  const bytes = writeChunks(parameters, OFFER_SIZE);
  bytes.writeInt32BE(offer.tag, 0);
  bytes.writeUInt32BE(offer.window, 4);
  bytes.writeUInt16BE(offer.outboundStreams, 8);
  bytes.writeUInt16BE(offer.inboundStreams, 10);
  bytes.writeInt32BE(offer.firstTsn, 12);
  return bytes;
}

export function cookieIn(initAck: Buffer): Buffer | undefined {
  return readChunks(initAck, OFFER_SIZE)?.find(({ type, flags }) => type === 0 && flags === STATE_COOKIE)?.value;
}

/** Keeps an agreement with the peer, signed, so that an INIT costs this side no memory. */
export class Cookies {
  private readonly secret: string;

  constructor(private readonly host: Host) {
    this.secret = host.random.token() + host.random.token();
  }

  /** `peerName` ties the cookie to the address that it is sent to. */
  bake(own: Offer, peer: Offer, peerName: string): Buffer {
    const body = Buffer.concat([writeOffer(own), writeOffer(peer)], COOKIE_BODY_SIZE);
    body.writeDoubleBE(this.host.clock.now(), 2 * OFFER_SIZE);
    return Buffer.concat([body, this.sign(body, peerName)]);
  }

  open(cookie: Buffer, peerName: string): Agreement | undefined {
    if (cookie.length !== COOKIE_BODY_SIZE + SIGNATURE_SIZE) return undefined;
    const body = cookie.subarray(0, COOKIE_BODY_SIZE);
    if (!timingSafeEqual(cookie.subarray(COOKIE_BODY_SIZE), this.sign(body, peerName))) return undefined;
    const [own, peer, at] = [readOffer(body), readOffer(body.subarray(OFFER_SIZE)), body.readDoubleBE(2 * OFFER_SIZE)];
    return own && peer && this.host.clock.now() - at <= COOKIE_LIFE_MS ? { own, peer, at } : undefined;
  }

  private sign(body: Buffer, peerName: string): Buffer {
    return createHmac('sha256', this.secret).update(body).update(peerName).digest();
  }
}
