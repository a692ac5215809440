// Q.713 4.10, 4.11, 4.18 and 4.19.
import { MalformedError } from '../ber/reader.ts';
import { addressSize, decodeAddress, writeAddress } from './address.ts';
import type { SccpAddress } from './address-notation.ts';

const TYPES = { UDT: 0x09, UDTS: 0x0a, XUDT: 0x11, XUDTS: 0x12 } as const;
const TYPE_NAMES = new Map(Object.entries(TYPES).map(([name, code]) => [code as number, name as keyof typeof TYPES]));
const RETURN_ON_ERROR = 0x80;
const SEGMENTATION = 0x10;
const SEGMENTATION_SIZE = 4;
const FIRST_SEGMENT = 0x80;
const IN_SEQUENCE = 0x40;
const MAX_HOPS = 15;
const MAX_DATA = 255;
/** What narrowband MTP carries after the routing label; any route may have such a link. */
const MAX_MESSAGE = 268;

export const RETURN_CAUSES = [
  'noTranslationForSuchNature',
  'noTranslationForThisAddress',
  'subsystemCongestion',
  'subsystemFailure',
  'unequippedUser',
  'mtpFailure',
  'networkCongestion',
  'unqualified',
  'errorInMessageTransport',
  'errorInLocalProcessing',
  'destinationCannotPerformReassembly',
  'sccpFailure',
  'hopCounterViolation',
  'segmentationNotSupported',
  'segmentationFailure',
] as const;

export interface Segmentation {
  readonly first: boolean;
  readonly remaining: number;
  readonly reference: number;
}

export interface SccpMessage {
  readonly type: keyof typeof TYPES;
  readonly called: SccpAddress;
  readonly calling: SccpAddress;
  readonly data: Buffer;
  /** Of UDT and XUDT. */
  readonly protocolClass?: number | undefined;
  readonly returnOnError?: boolean | undefined;
  /** Of UDTS and XUDTS, which bring a message back. */
  readonly returnCause?: number | undefined;
  readonly hopCounter?: number | undefined;
  readonly segmentation?: Segmentation | undefined;
}

/** How much data fits in a UDT between these addresses, or in one segment. */
export function roomFor(called: SccpAddress, calling: SccpAddress, segmented: boolean): number {
  const overhead = segmented ? 10 + 2 + SEGMENTATION_SIZE + 1 : 8;
  return Math.min(MAX_DATA, MAX_MESSAGE - overhead - addressSize(called) - addressSize(calling));
}

export function decodeSccp(bytes: Buffer): SccpMessage {
  const type = TYPE_NAMES.get(bytes[0] ?? 0);
  if (!type) throw new MalformedError(`the SCCP message type ${bytes[0]} is not UDT, UDTS, XUDT or XUDTS`);
  const extended = type === 'XUDT' || type === 'XUDTS';
  const returned = type === 'UDTS' || type === 'XUDTS';
  const pointers = extended ? 3 : 2;
  const called = follow(bytes, pointers, 'called party');
  const calling = follow(bytes, pointers + 1, 'calling party');
  const data = follow(bytes, pointers + 2, 'data');
  const second = bytes[1] as number;
  return {
    type,
    called: decodeAddress(bytes, called + 1, endOf(bytes, called)),
    calling: decodeAddress(bytes, calling + 1, endOf(bytes, calling)),
    data: bytes.subarray(data + 1, endOf(bytes, data)),
    protocolClass: returned ? undefined : second & 0xf,
    returnOnError: returned ? undefined : (second & RETURN_ON_ERROR) !== 0,
    returnCause: returned ? second : undefined,
    hopCounter: extended ? bytes[2] : undefined,
    segmentation: extended && bytes[6] ? readSegmentation(bytes, 6 + bytes[6]) : undefined,
  };
}

const endOf = (bytes: Buffer, lengthAt: number): number => lengthAt + 1 + (bytes[lengthAt] ?? 0);

function follow(bytes: Buffer, pointerAt: number, part: string): number {
  const lengthAt = pointerAt + (bytes[pointerAt] ?? 0);
  if (lengthAt === pointerAt || endOf(bytes, lengthAt) > bytes.length) {
    throw new MalformedError(`the SCCP ${part} lies outside the message`);
  }
  return lengthAt;
}

function readSegmentation(bytes: Buffer, start: number): Segmentation | undefined {
  for (let at = start; bytes[at]; at = endOf(bytes, at + 1)) {
    if (endOf(bytes, at + 1) > bytes.length) throw new MalformedError('an optional SCCP parameter is cut short');
    if (bytes[at] !== SEGMENTATION) continue;
    if (bytes[at + 1] !== SEGMENTATION_SIZE) throw new MalformedError('the SCCP segmentation is not four octets');
    const flags = bytes[at + 2] as number;
    return { first: flags >= FIRST_SEGMENT, remaining: flags & 0xf, reference: bytes.readUIntLE(at + 3, 3) };
  }
  return undefined;
}

export function encodeSccp(message: SccpMessage): Buffer {
  const { type, called, calling, data, segmentation } = message;
  const extended = type === 'XUDT' || type === 'XUDTS';
  const header = extended ? 7 : 5;
  const optional = extended && segmentation ? 2 + SEGMENTATION_SIZE + 1 : 0;
  if (data.length > MAX_DATA) throw new RangeError(`${data.length} octets do not fit in one SCCP message`);
  const bytes = Buffer.allocUnsafe(header + 3 + addressSize(called) + addressSize(calling) + data.length + optional);
  const pointers = extended ? 3 : 2;
  bytes[0] = TYPES[type];
  bytes[1] = message.returnCause ?? (message.protocolClass ?? 0) | (message.returnOnError ? RETURN_ON_ERROR : 0);
  if (extended) bytes[2] = message.hopCounter ?? MAX_HOPS;
  bytes[pointers] = header - pointers;
  let at = writeAddress(bytes, header, called);
  bytes[pointers + 1] = at - pointers - 1;
  at = writeAddress(bytes, at, calling);
  bytes[pointers + 2] = at - pointers - 2;
  bytes[at++] = data.length;
  bytes.set(data, at);
  at += data.length;
  if (extended) bytes.writeUInt8(segmentation ? at - 6 : 0, 6);
  if (extended && segmentation) {
    const { first, remaining, reference } = segmentation;
    bytes.set([SEGMENTATION, SEGMENTATION_SIZE, (first ? FIRST_SEGMENT : 0) | IN_SEQUENCE | remaining], at);
    // The fourth octet is the zero that ends the optional part.
    bytes.writeUInt32LE(reference & 0xff_ffff, at + 3);
  }
  return bytes;
}
