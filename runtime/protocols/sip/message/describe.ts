import { isUtf8 } from 'node:buffer';
import { messageOf } from '../../../host/errors.ts';
import type { SipEntity } from './headers.ts';
import type { SipMessage } from './message.ts';
import { bodyParts } from './multipart.ts';

/** Decodes a body that is a protocol layer of its own; gives `undefined` for any other. */
export type BodyDescriber = (contentType: string, body: Buffer) => object | undefined;

/** One line for a ladder. */
export function summariseSip(message: SipMessage): string {
  return message.isRequest
    ? `${message.method} ${message.uri}`
    : `${message.status} ${message.reason} (${message.method})`;
}

/** The message as JSON. */
export function describeSip(message: SipMessage, describeBody?: BodyDescriber): object {
  const start = message.isRequest
    ? { method: message.method, uri: message.uri }
    : { status: message.status, reason: message.reason };
  return { ...start, ...describeEntity(message, describeBody) };
}

function describeEntity(entity: SipEntity, describeBody?: BodyDescriber): object {
  const headers = entity.headers.map(({ name, value }) => ({ name, value }));
  const { body, contentType = '' } = entity;
  if (body.length === 0) return { headers };
  try {
    if (contentType.startsWith('multipart/')) {
      return { headers, body: { parts: bodyParts(entity).map((part) => describeEntity(part, describeBody)) } };
    }
    const isText = isUtf8(body) && !body.includes(0);
    const plain = isText ? { text: body.toString() } : { hex: body.toString('hex') };
    return { headers, body: describeBody?.(contentType, body) ?? plain };
  } catch (error) {
    return { headers, body: { hex: body.toString('hex'), error: messageOf(error) } };
  }
}
