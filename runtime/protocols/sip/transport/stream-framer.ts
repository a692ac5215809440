import { EMPTY_BODY } from '../message/headers.ts';
import {
  findBodyStart,
  MAX_MESSAGE_BYTES,
  MalformedSipError,
  parseSipMessage,
  skipLineEnds,
} from '../message/parse.ts';

const CONTENT_LENGTH = /^(?:content-length|l)[ \t]*:\s*(\S*)/im;
const PING = Buffer.from('\r\n\r\n');

export interface FrameHandlers {
  message(bytes: Buffer): void;
  /** A keep-alive that wants its answer (RFC 5626 §3.5.1). */
  ping(): void;
}

/** Cuts a byte stream into messages, by Content-Length (RFC 3261 §18.3). */
export class StreamFramer {
  private pending: Buffer = EMPTY_BODY;
  /** How far `pending` has been searched for the end of the headers. */
  private searched = 0;
  private messageLength: number | undefined = undefined;

  constructor(private readonly handlers: FrameHandlers) {}

  get isInsideMessage(): boolean {
    return this.pending.length > 0;
  }

  /** Throws when the stream cannot be followed any further. */
  push(chunk: Buffer): void {
    this.pending = this.pending.length > 0 ? Buffer.concat([this.pending, chunk]) : chunk;
    for (;;) {
      this.messageLength ??= this.measure();
      if (this.messageLength === undefined || this.pending.length < this.messageLength) return;
      // A copy, because a session that keeps a body would otherwise keep the whole segment.
      const bytes = Buffer.from(this.pending.subarray(0, this.messageLength));
      this.pending = this.pending.subarray(this.messageLength);
      this.messageLength = undefined;
      this.searched = 0;
      this.handlers.message(bytes);
    }
  }

  private measure(): number | undefined {
    const start = skipLineEnds(this.pending);
    if (start > 0) {
      if (this.pending.subarray(0, start).includes(PING)) this.handlers.ping();
      this.pending = this.pending.subarray(start);
    }
    const bodyStart = findBodyStart(this.pending, this.searched);
    if (bodyStart < 0) {
      if (this.pending.length > MAX_MESSAGE_BYTES) throw this.refusal(MAX_MESSAGE_BYTES, 'Message Too Large', 513);
      this.searched = Math.max(0, this.pending.length - 2);
      return undefined;
    }
    const declared = CONTENT_LENGTH.exec(this.pending.toString('latin1', 0, bodyStart))?.[1] ?? '0';
    if (!/^\d+$/.test(declared)) throw this.refusal(bodyStart, 'Content-Length is not a number', 400);
    const length = bodyStart + Number(declared);
    if (length > MAX_MESSAGE_BYTES) throw this.refusal(bodyStart, 'Message Too Large', 513);
    return length;
  }

  private refusal(headLength: number, reason: string, status: number): MalformedSipError {
    try {
      return new MalformedSipError(reason, parseSipMessage(this.pending.subarray(0, headLength)), status);
    } catch (error) {
      return new MalformedSipError(reason, (error as MalformedSipError).partial, status);
    }
  }
}
