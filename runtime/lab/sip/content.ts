import { isUtf8 } from 'node:buffer';
import { messageOf, UserError } from '../../host/errors.ts';
import type { SipEntity } from '../../protocols/sip/message/headers.ts';
import type { SipMessage } from '../../protocols/sip/message/message.ts';
import { bodyParts } from '../../protocols/sip/message/multipart.ts';
import { telephoneNumberOf } from '../../protocols/sip/message/uri.ts';
import type { BodyFormat } from '../area.ts';
import { isMap } from '../data.ts';
import type { Data } from '../peer.ts';
import type { PlainSip, SipContent } from './extension.ts';

export const SDP = 'application/sdp';
const ANSWERS: Readonly<Record<string, string>> = { sendonly: 'recvonly', recvonly: 'sendonly', inactive: 'inactive' };

/** Turns bodies into the data of tests, and back. */
export class Bodies {
  constructor(private readonly formats: readonly BodyFormat[]) {}

  formatOf({ contentType }: SipEntity): BodyFormat | undefined {
    return this.formats.find((format) => format.contentType === contentType);
  }

  fill(message: SipEntity, { headers = {}, contentType, body }: SipContent): void {
    if (body !== undefined) message.set('Content-Type', contentType ?? 'text/plain');
    for (const [name, value] of Object.entries(headers)) {
      if (value === null) message.remove(name);
      else message.set(name, value);
    }
    if (body !== undefined) message.body = this.encode(message, body);
  }

  /** What `receives` compares. */
  describe(message: SipMessage): Data {
    const names = new Map(message.headers.map(({ key, name }) => [key, name]));
    const startLine = message.isRequest ? { uri: message.uri } : { reason: message.reason, method: message.method };
    return Object.assign(startLine, {
      from: telephoneNumberOf(message.fromUri) ?? message.fromUri,
      to: telephoneNumberOf(message.toUri) ?? message.toUri,
      headers: Object.fromEntries(
        [...names].map(([key, name]) => [name.length > 1 ? name : key, message.getAll(key).join(', ')]),
      ),
      ...this.describeBody(message),
      sdp: directionOf(message),
    });
  }

  private describeBody(entity: SipEntity): Data {
    const { body, contentType } = entity;
    if (body.length === 0) return {};
    try {
      if (contentType?.startsWith('multipart/')) {
        return { contentType, body: bodyParts(entity).map((part) => this.describeBody(part)) };
      }
      return { contentType, body: this.formatOf(entity)?.decode(body) ?? plainBody(body) };
    } catch (error) {
      return { contentType, body: { hex: body.toString('hex'), error: messageOf(error) } };
    }
  }

  private encode(entity: SipEntity, body: unknown): Buffer {
    if (Buffer.isBuffer(body)) return body;
    if (typeof body !== 'object') {
      const needsCrlf = /^(application\/sdp|message\/|multipart\/)/.test(entity.contentType ?? '');
      return Buffer.from(needsCrlf ? String(body).replace(/\r?\n/g, '\r\n') : String(body));
    }
    if (isMap(body) && body.hex !== undefined) {
      const hex = String(body.hex).replace(/\s/g, '');
      if (!/^([\da-f]{2})*$/i.test(hex)) throw new UserError('"hex" must be pairs of hexadecimal digits');
      return Buffer.from(hex, 'hex');
    }
    const encoded = this.formatOf(entity)?.encode?.(body);
    if (!encoded) throw new UserError(`a body of type ${entity.contentType} must be text or { hex: … }`);
    return encoded;
  }
}

export function plainBody(body: Buffer): string | { hex: string } {
  return isUtf8(body) && !body.includes(0) ? body.toString() : { hex: body.toString('hex') };
}

export function plainSip(message: SipMessage): PlainSip {
  return {
    method: message.method,
    status: message.isRequest ? undefined : message.status,
    uri: message.isRequest ? message.uri : undefined,
    contentType: message.contentType,
    body: message.body,
    header: (name) => message.get(name),
  };
}

export function directionOf({ contentType, body }: SipEntity): string | undefined {
  if (contentType !== SDP || body.length === 0) return undefined;
  return [...body.toString().matchAll(/^a=(sendrecv|sendonly|recvonly|inactive)\s*$/gm)].at(-1)?.[1] ?? 'sendrecv';
}

/** RFC 3264 §6.1. */
export function answerTo(offer: SipEntity): string {
  return ANSWERS[directionOf(offer) ?? ''] ?? 'sendrecv';
}

export function madeUpSdp(owner: string, version: number, direction: string): string {
  const session = ['v=0', `o=${owner} 1 ${version} IN IP4 127.0.0.1`, 's=-', 'c=IN IP4 127.0.0.1', 't=0 0'];
  return [...session, 'm=audio 49170 RTP/AVP 8', 'a=rtpmap:8 PCMA/8000', `a=${direction}`, ''].join('\r\n');
}
