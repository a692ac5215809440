import { SipEntity, type SipHeader } from './headers.ts';
import { findBodyStart, readHeaders } from './parse.ts';
import { parseParameterised, SipSyntaxError, unquote } from './syntax.ts';

const MAX_NESTING = 4;
/** RFC 2046 allows 70. */
const MAX_BOUNDARY_LENGTH = 256;

/**
 * The parts of a body, with nested multiparts flattened; any other body is its own only part (RFC 2046 §5.1).
 * Bare line feeds and a missing last delimiter are accepted, because neither is ambiguous.
 */
export function bodyParts(entity: SipEntity, depth = 0): SipEntity[] {
  if (!entity.contentType?.startsWith('multipart/')) return entity.body.length > 0 ? [entity] : [];
  if (depth === MAX_NESTING) throw new SipSyntaxError(`The multipart body is nested more than ${MAX_NESTING} deep`);
  return sectionsOf(entity).flatMap((section) => bodyParts(readPart(section), depth + 1));
}

/** The body, or its first part, of one media type. */
export function findBody(entity: SipEntity, contentType: string): Buffer | undefined {
  return bodyParts(entity).find((part) => part.contentType === contentType)?.body;
}

/** Gives `entity` a multipart/mixed body. A single part becomes the body itself. */
export function setBodyParts(entity: SipEntity, parts: readonly SipEntity[]): void {
  const [first] = parts;
  if (!first) {
    entity.removeBody();
    return;
  }
  if (parts.length === 1) {
    entity.setBody(first.get('Content-Type') ?? 'text/plain', first.body);
    return;
  }
  let boundary = 'boundary';
  for (let attempt = 1; parts.some(({ body }) => body.includes(`--${boundary}`)); attempt++)
    boundary = `part${attempt}x`;
  const chunks = parts.flatMap(({ headers, body }) => {
    const head = headers.map(({ name, value }) => `${name}: ${value}\r\n`).join('');
    return [Buffer.from(`--${boundary}\r\n${head}\r\n`), body, Buffer.from('\r\n')];
  });
  entity.setBody(
    `multipart/mixed;boundary=${boundary}`,
    Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)]),
  );
}

function sectionsOf(entity: SipEntity): Buffer[] {
  const boundary = unquote(parseParameterised(entity.get('Content-Type') ?? '').parameters.get('boundary') ?? '');
  if (!boundary) throw new SipSyntaxError('The multipart Content-Type has no boundary');
  if (boundary.length > MAX_BOUNDARY_LENGTH) throw new SipSyntaxError('The multipart boundary is too long');
  const literal = boundary.replace(/[^\w]/g, '\\$&');
  const delimiter = new RegExp(`(?:^|\\r?\\n)--${literal}(?:(--)|[ \\t]*(?:\\r?\\n|$))`, 'g');
  const delimiters = [...entity.body.toString('latin1').matchAll(delimiter)];
  if (delimiters.length === 0) throw new SipSyntaxError('The multipart body does not hold its boundary');
  const sections: Buffer[] = [];
  for (const [index, match] of delimiters.entries()) {
    if (match[1]) break;
    sections.push(entity.body.subarray(match.index + match[0].length, delimiters[index + 1]?.index));
  }
  return sections;
}

function readPart(section: Buffer): SipEntity {
  const emptyHead = /^\r?\n/.exec(section.toString('latin1', 0, 2));
  const found = emptyHead ? emptyHead[0].length : findBodyStart(section);
  const bodyStart = found < 0 ? section.length : found;
  const headers: SipHeader[] = [];
  const fault = readHeaders(section.toString('utf8', 0, bodyStart), 0, headers);
  if (fault) throw new SipSyntaxError(`In a body part: ${fault}`);
  return new SipEntity(headers, section.subarray(bodyStart));
}
