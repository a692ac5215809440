import type { SipHeader } from './headers.ts';
import { SipRequest } from './message.ts';
import { readHeaders } from './parse.ts';

/** Stands for a line of the origin, whose number follows. No header name starts with it. */
const SHARED_LINE = '=';

const packedBytes = new WeakMap<Buffer, string>();
const packedRequests = new WeakMap<SipRequest, PackedRequest>();

/** A copy that is one piece of memory, and does not keep alive the longer text that it was cut from. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}

/** As Latin-1 text, which costs less than a Buffer and the datagram behind it. Those who pack one Buffer share it. */
export function packBytes(bytes: Buffer): string {
  const text = packedBytes.get(bytes) ?? bytes.toString('latin1');
  if (text) packedBytes.set(bytes, text);
  return text;
}

export function unpackBytes(text: string): Buffer {
  return Buffer.from(text, 'latin1');
}

/** A request that is kept for long and seldom read, in a fifth of the memory. */
export class PackedRequest {
  private readonly origin: PackedRequest | undefined;
  /** The method, the URI, then each header. */
  private readonly text: string;
  private readonly body: string;
  private readonly charset: SipRequest['charset'];

  private constructor(request: SipRequest) {
    this.origin = request.origin && PackedRequest.of(request.origin);
    const inherited = this.origin?.lines() ?? [];
    const lines = [request.method, request.uri, ...request.headers.map(({ name, value }) => `${name}:${value}`)];
    const shortened = lines.map((line) => (inherited.includes(line) ? SHARED_LINE + inherited.indexOf(line) : line));
    this.text = detached(shortened.join('\n'));
    this.body = packBytes(request.body);
    this.charset = request.charset;
  }

  static of(request: SipRequest): PackedRequest {
    const packed = packedRequests.get(request) ?? new PackedRequest(request);
    packedRequests.set(request, packed);
    return packed;
  }

  unpack(): SipRequest {
    const [method = '', uri, ...lines] = this.lines();
    const headers: SipHeader[] = [];
    readHeaders(lines.join('\n'), 0, headers);
    const request = new SipRequest(method, uri, headers, unpackBytes(this.body));
    request.charset = this.charset;
    request.origin = this.origin?.unpack();
    return request;
  }

  private lines(): string[] {
    const lines = this.text.split('\n');
    const inherited = this.origin?.lines();
    if (!inherited) return lines;
    return lines.map((line) => (line.startsWith(SHARED_LINE) ? (inherited[Number(line.slice(1))] ?? '') : line));
  }
}
