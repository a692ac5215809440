import type { Dialog } from '../dialog.ts';
import { addressUri, tagOf } from './address.ts';
import { SipEntity, type SipHeader } from './headers.ts';
import { reasonPhraseOf } from './reason-phrases.ts';
import { singleLine } from './syntax.ts';

export type SipMessage = SipRequest | SipResponse;

/** Set anew on each leg, so a copy leaves them behind. */
const HOP_HEADERS = new Set(['via', 'record-route', 'content-length']);
/** RFC 3261 §8.2.6.2. */
export const ECHOED_HEADERS: ReadonlySet<string> = new Set(['via', 'from', 'to', 'call-id', 'cseq']);

abstract class SipMessageBase extends SipEntity {
  /** Headers that are not valid UTF-8 are read and written byte for byte. */
  charset: 'utf8' | 'latin1' = 'utf8';
  /** The dialog that it arrived in. */
  dialog: Dialog | undefined = undefined;

  abstract get startLine(): string;

  get callId(): string {
    return this.get('Call-ID') ?? '';
  }

  get fromUri(): string {
    return addressUri(this.get('From') ?? '') ?? '';
  }

  get toUri(): string {
    return addressUri(this.get('To') ?? '') ?? '';
  }

  get fromTag(): string | undefined {
    return tagOf(this.get('From') ?? '');
  }

  get toTag(): string | undefined {
    return tagOf(this.get('To') ?? '');
  }

  /** The number in CSeq. */
  get sequence(): number {
    return Number.parseInt(this.get('CSeq') ?? '', 10);
  }

  /** The message on the wire. Content-Length always follows the body. */
  toBuffer(): Buffer {
    const { body, charset } = this;
    let head = `${singleLine(this.startLine)}\r\n`;
    for (const { key, name, value } of this.headers) if (key !== 'content-length') head += `${name}: ${value}\r\n`;
    head += `Content-Length: ${body.length}\r\n\r\n`;
    const headLength = Buffer.byteLength(head, charset);
    const bytes = Buffer.allocUnsafe(headLength + body.length);
    bytes.write(head, 0, charset);
    if (body.length > 0) bytes.set(body, headLength);
    return bytes;
  }

  protected endToEndHeaders(): SipHeader[] {
    return this.headers.filter(({ key }) => !HOP_HEADERS.has(key));
  }
}

export class SipRequest extends SipMessageBase {
  readonly isRequest = true;
  /** The received request that this is a copy of. Responses to this one are relayed as responses to that. */
  origin: SipRequest | undefined = undefined;

  constructor(
    readonly method: string,
    /** Within a dialog, the leg fills it in. */
    public uri = '',
    headers?: SipHeader[],
    body?: Buffer,
  ) {
    super(headers, body);
  }

  get startLine(): string {
    return `${this.method} ${this.uri} SIP/2.0`;
  }

  /** A copy to send on another leg. */
  copy(): SipRequest {
    const copy = new SipRequest(this.method, this.uri, this.endToEndHeaders(), this.body);
    copy.charset = this.charset;
    copy.origin = this.origin ?? this;
    return copy;
  }

  createResponse(status: number, reason?: string): SipResponse {
    const headers = this.headers.filter(({ key }) => ECHOED_HEADERS.has(key));
    const response = new SipResponse(status, reason, headers);
    response.charset = this.charset;
    response.request = this;
    return response;
  }
}

export class SipResponse extends SipMessageBase {
  readonly isRequest = false;
  /** The request that it answers. */
  request: SipRequest | undefined = undefined;
  /** The received response that this is a copy of. */
  origin: SipResponse | undefined = undefined;
  /** No peer sent it: it stands for a time-out (408) or an unreachable peer (503). */
  synthetic = false;

  constructor(
    public status: number,
    public reason = reasonPhraseOf(status),
    headers?: SipHeader[],
    body?: Buffer,
  ) {
    super(headers, body);
  }

  get startLine(): string {
    return `SIP/2.0 ${this.status} ${this.reason}`;
  }

  /** The method of the request that it answers. */
  get method(): string {
    if (this.request) return this.request.method;
    const cseq = this.get('CSeq') ?? '';
    return cseq.slice(cseq.search(/\s/) + 1).trimStart();
  }

  get isFinal(): boolean {
    return this.status >= 200;
  }

  get isSuccess(): boolean {
    return this.status >= 200 && this.status < 300;
  }

  /** A copy to send on another leg, in answer to `request`. */
  copyFor(request: SipRequest): SipResponse {
    const copy = request.createResponse(this.status, this.reason);
    for (const header of this.endToEndHeaders()) if (!ECHOED_HEADERS.has(header.key)) copy.headers.push(header);
    if (this.charset === 'latin1') copy.charset = 'latin1';
    copy.body = this.body;
    copy.origin = this.origin ?? this;
    return copy;
  }
}
