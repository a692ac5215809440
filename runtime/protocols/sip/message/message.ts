import type { Dialog } from '../dialog.ts';
import { addressUri, tagOf } from './address.ts';
import { SipEntity, type SipHeader } from './headers.ts';
import { reasonPhraseOf } from './reason-phrases.ts';
import { singleLine } from './syntax.ts';

export type SipMessage = SipRequest | SipResponse;

const NOT_ASCII = /[\x80-\uffff]/;

/** Set anew on each leg, so a copy leaves them behind. */
function isHopByHop(key: string): boolean {
  return key === 'via' || key === 'record-route' || key === 'content-length';
}

/** Whether a response repeats this header of its request (RFC 3261 §8.2.6.2). */
export function isEchoed(key: string): boolean {
  return key === 'via' || key === 'from' || key === 'to' || key === 'call-id' || key === 'cseq';
}

abstract class SipMessageBase extends SipEntity {
  /** Headers that are not valid UTF-8 are read and written byte for byte. */
  charset: 'utf8' | 'latin1' = 'utf8';
  /** The dialog that it arrived in. */
  dialog: Dialog | undefined = undefined;

  abstract get startLine(): string;

  get callId(): string {
    return this.valueWithKey('call-id') ?? '';
  }

  get fromUri(): string {
    return addressUri(this.valueWithKey('from') ?? '') ?? '';
  }

  get toUri(): string {
    return addressUri(this.valueWithKey('to') ?? '') ?? '';
  }

  get fromTag(): string | undefined {
    return tagOf(this.valueWithKey('from') ?? '');
  }

  get toTag(): string | undefined {
    return tagOf(this.valueWithKey('to') ?? '');
  }

  /** The number in CSeq. */
  get sequence(): number {
    return Number.parseInt(this.valueWithKey('cseq') ?? '', 10);
  }

  /** The message on the wire. Content-Length always follows the body. */
  toBuffer(): Buffer {
    const { body, charset } = this;
    let head = `${singleLine(this.startLine)}\r\n`;
    for (const { key, name, value } of this.headers) if (key !== 'content-length') head += `${name}: ${value}\r\n`;
    head += `Content-Length: ${body.length}\r\n\r\n`;
    // ASCII is the same in both, and Latin-1 is a plain copy.
    const encoding = NOT_ASCII.test(head) ? charset : 'latin1';
    const headLength = encoding === 'latin1' ? head.length : Buffer.byteLength(head);
    const bytes = Buffer.allocUnsafe(headLength + body.length);
    bytes.write(head, 0, encoding);
    if (body.length > 0) bytes.set(body, headLength);
    return bytes;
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
    const headers = this.headers.filter(({ key }) => !isHopByHop(key));
    const copy = new SipRequest(this.method, this.uri, headers, this.body);
    copy.charset = this.charset;
    copy.origin = this.origin ?? this;
    return copy;
  }

  createResponse(status: number, reason?: string): SipResponse {
    const headers = this.headers.filter(({ key }) => isEchoed(key));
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
    const cseq = this.valueWithKey('cseq') ?? '';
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
    for (const header of this.headers) if (!isEchoed(header.key) && !isHopByHop(header.key)) copy.headers.push(header);
    if (this.charset === 'latin1') copy.charset = 'latin1';
    copy.body = this.body;
    copy.origin = this.origin ?? this;
    return copy;
  }
}
