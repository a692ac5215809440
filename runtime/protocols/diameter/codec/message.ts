import { DiameterResult } from '../dictionary/commands.ts';
import { type Dictionary, STANDARD_DICTIONARY } from '../dictionary/dictionary.ts';
import { AvpList } from './avp-list.ts';
import { type Avps, MalformedDiameterError } from './avps.ts';
import { encodeAvps, MAX_MESSAGE_BYTES } from './encode.ts';

export const HEADER_BYTES = 20;
const VERSION = 1;

export const CommandFlag = { Request: 0x80, Proxiable: 0x40, Error: 0x20, Retransmitted: 0x10 } as const;

export interface DiameterHeader {
  readonly flags: number;
  readonly command: number;
  readonly application: number;
  readonly hopByHop: number;
  readonly endToEnd: number;
}

/** A whole message, as it is on the wire (RFC 6733 section 3). */
export class DiameterMessage implements DiameterHeader {
  readonly avps: AvpList;

  constructor(
    readonly bytes: Buffer,
    dictionary: Dictionary = STANDARD_DICTIONARY,
  ) {
    this.avps = new AvpList(bytes, dictionary, HEADER_BYTES);
  }

  get flags(): number {
    return this.bytes[4] as number;
  }

  get command(): number {
    return this.bytes.readUInt32BE(4) & 0xffffff;
  }

  get application(): number {
    return this.bytes.readUInt32BE(8);
  }

  get hopByHop(): number {
    return this.bytes.readUInt32BE(12);
  }

  get endToEnd(): number {
    return this.bytes.readUInt32BE(16);
  }

  get isRequest(): boolean {
    return (this.flags & CommandFlag.Request) !== 0;
  }

  /** The T flag: the receiver may have seen this request before. */
  get isRetransmitted(): boolean {
    return (this.flags & CommandFlag.Retransmitted) !== 0;
  }

  get sessionId(): string | undefined {
    return this.avps.get('Session-Id');
  }

  /** The Result-Code, or else the Experimental-Result-Code. */
  get resultCode(): number | undefined {
    return this.avps.get('Result-Code') ?? this.avps.get('Experimental-Result')?.get('Experimental-Result-Code');
  }

  copy(): DiameterMessage {
    return new DiameterMessage(Buffer.from(this.bytes), this.avps.dictionary);
  }
}

export function encodeMessage(header: DiameterHeader, avps: Avps, dictionary = STANDARD_DICTIONARY): DiameterMessage {
  const bytes = encodeAvps(avps, dictionary, HEADER_BYTES);
  bytes.writeInt32BE((VERSION << 24) | bytes.length, 0);
  bytes.writeInt32BE((header.flags << 24) | header.command, 4);
  bytes.writeUInt32BE(header.application, 8);
  bytes.writeUInt32BE(header.hopByHop, 12);
  bytes.writeUInt32BE(header.endToEnd, 16);
  return new DiameterMessage(bytes, dictionary);
}

/** Reads exactly one message, and checks the length of every AVP in it. */
export function decodeMessage(bytes: Buffer, dictionary = STANDARD_DICTIONARY): DiameterMessage {
  const length = bytes.length < HEADER_BYTES ? HEADER_BYTES : messageLength(bytes, 0);
  if (length !== bytes.length) {
    const fault = `the message needs ${length} bytes, but has ${bytes.length}`;
    throw new MalformedDiameterError(fault, DiameterResult.InvalidMessageLength);
  }
  const message = new DiameterMessage(bytes, dictionary);
  message.avps.check();
  return message;
}

/** The length that the four bytes at `at` announce. */
export function messageLength(bytes: Buffer, at: number): number {
  if (bytes[at] !== VERSION) {
    throw new MalformedDiameterError(`the version is ${bytes[at]}, not ${VERSION}`, DiameterResult.UnsupportedVersion);
  }
  const length = bytes.readUInt32BE(at) & 0xffffff;
  if (length < HEADER_BYTES || length > MAX_MESSAGE_BYTES) {
    const fault = `the message length ${length} is not from ${HEADER_BYTES} to ${MAX_MESSAGE_BYTES}`;
    throw new MalformedDiameterError(fault, DiameterResult.InvalidMessageLength);
  }
  return length;
}
