import { spellingAt } from './header-names.ts';
import { EMPTY_BODY, type SipHeader } from './headers.ts';
import { type SipMessage, SipRequest, SipResponse } from './message.ts';
import { SipSyntaxError, singleLine } from './syntax.ts';

export const MAX_MESSAGE_BYTES = 64 * 1024;
export const MAX_HEADER_LINES = 512;

/** A message that breaks the grammar. If it is a request, as much as could be read of it allows an answer. */
export class MalformedSipError extends SipSyntaxError {
  constructor(
    message: string,
    readonly partial?: SipMessage,
    readonly status = 400,
  ) {
    super(message);
  }
}

const CR = 13;
const LF = 10;
const SPACE = 32;
const TAB = 9;

const COMMON_METHODS = ['MESSAGE', 'INVITE', 'ACK', 'BYE', 'PRACK', 'UPDATE', 'REGISTER'];
const REQUEST_LINE = /^([\w.!%*+`'~-]+) +(\S|\S.*\S) +SIP\/(\d+\.\d+)$/i;
const STATUS_LINE = /^SIP\/2\.0 +([1-6]\d\d)(?: (.*))?$/is;

/** Where the body starts, or -1 while the empty line is missing. A bare LF counts as a line end. */
export function findBodyStart(bytes: Buffer, from = 0): number {
  const { length } = bytes;
  for (let at = from; at + 1 < length; at++) {
    const next = bytes[at + 1] as number;
    // Neither this byte nor the next can start an empty line unless the next is a CR or an LF.
    if (next > CR) at++;
    else if (bytes[at] !== LF) continue;
    else if (next === LF) return at + 2;
    else if (next === CR && bytes[at + 2] === LF) return at + 3;
  }
  return -1;
}

/** Keep-alives and stray line ends may come before a message (RFC 3261 §7.5). */
export function skipLineEnds(bytes: Buffer, from = 0): number {
  let at = from;
  while (bytes[at] === CR || bytes[at] === LF) at++;
  return at;
}

/** Reads one whole message. Header values are not looked into until something asks for them. */
export function parseSipMessage(bytes: Buffer): SipMessage {
  const start = skipLineEnds(bytes);
  const found = findBodyStart(bytes, start);
  const bodyStart = found < 0 ? bytes.length : found;
  const utf8 = bytes.toString('utf8', start, bodyStart);
  const charset = utf8.includes('\uFFFD') ? 'latin1' : 'utf8';
  const head = charset === 'utf8' ? utf8 : bytes.toString(charset, start, bodyStart);

  const firstLineEnd = lineEnd(head, 0);
  const headers: SipHeader[] = [];
  const fault = readHeaders(head, firstLineEnd + 1, headers);
  const message = readStartLine(head.slice(0, firstLineEnd).trimEnd(), headers);
  message.charset = charset;
  if (bytes.length > MAX_MESSAGE_BYTES) throw new MalformedSipError('Message Too Large', message, 513);
  if (fault) throw new MalformedSipError(fault, message);

  const length = declaredLength(message) ?? bytes.length - bodyStart;
  // RFC 3261 §18.3: further bytes in a datagram are discarded, but a short one is an error.
  if (bodyStart + length > bytes.length)
    throw new MalformedSipError('The body is shorter than Content-Length', message);
  message.body = length === 0 ? EMPTY_BODY : bytes.subarray(bodyStart, bodyStart + length);
  return message;
}

function readStartLine(line: string, headers: SipHeader[]): SipMessage {
  // A method has no slash.
  const status = line[3] === '/' && STATUS_LINE.exec(line);
  if (status) return new SipResponse(Number(status[1]), status[2] ?? '', headers);
  const request = REQUEST_LINE.exec(line);
  if (!request) throw new MalformedSipError('The first line is neither a SIP request line nor a status line');
  const message = new SipRequest(internedMethod(request[1] as string), request[2], headers);
  if (request[3] !== '2.0') throw new MalformedSipError('Version Not Supported', message, 505);
  return message;
}

/** A method is compared many times on its way, and constants compare by address. */
function internedMethod(method: string): string {
  return COMMON_METHODS.find((common) => common === method) ?? method;
}

/** Adds each line that can be read to `headers`, and tells of the first that cannot. */
export function readHeaders(head: string, from: number, headers: SipHeader[]): string | undefined {
  let fault: string | undefined;
  for (let start = from, count = 1; start < head.length; count++) {
    if (count > MAX_HEADER_LINES) return `More than ${MAX_HEADER_LINES} header lines`;
    let end = lineEnd(head, start);
    let folded = false;
    while (end + 1 < head.length && isBlank(head.charCodeAt(end + 1))) {
      end = lineEnd(head, end + 1);
      folded = true;
    }
    const colon = head.indexOf(':', start);
    if (colon >= 0 && colon < end) {
      const value = folded ? singleLine(unfold(head.slice(colon + 1, end)).trim()) : valueAt(head, colon + 1, end);
      try {
        const { key, name } = spellingAt(head, start, colon);
        headers.push({ key, name, value });
      } catch {
        fault ??= `Header line ${count} has no valid name`;
      }
    } else if (end - start > 1) {
      fault ??= `Header line ${count} has no colon`;
    }
    start = end + 1;
  }
  return fault;
}

function isBlank(code: number): boolean {
  return code === SPACE || code === TAB;
}

/** Nearly every value follows one space and ends at the line's only CR, and so needs no cleaning. */
function valueAt(head: string, start: number, end: number): string {
  const isPlain =
    head.indexOf('\r', start) === end - 1 &&
    head.charCodeAt(start) === SPACE &&
    isVisible(head.charCodeAt(start + 1)) &&
    isVisible(head.charCodeAt(end - 2));
  return isPlain ? head.slice(start + 1, end - 1) : singleLine(head.slice(start, end).trim());
}

function isVisible(code: number): boolean {
  return code > SPACE && code < 127;
}

function unfold(text: string): string {
  return text
    .split('\n')
    .map((line) => line.trim())
    .join(' ');
}

function lineEnd(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

const DIGITS = /^\d{1,10}$/;

function declaredLength(message: SipMessage): number | undefined {
  let length: number | undefined;
  for (const { key, value } of message.headers) {
    if (key !== 'content-length') continue;
    if (!DIGITS.test(value) || (length ?? Number(value)) !== Number(value)) {
      throw new MalformedSipError('Content-Length is not one number', message);
    }
    length = Number(value);
  }
  return length;
}
