import { countsSeptets, readDataCoding, type SmsAlphabet } from './data-coding.ts';
import { packSeptets, septetsToText, textToSeptets, unpackSeptets } from './gsm-alphabet.ts';
import { OctetReader, SmsFormatError } from './octets.ts';

/** TP-User-Data as it travels. Nothing looks inside until `readSmsContent` is asked to. */
export interface SmsUserData {
  readonly hasHeader: boolean;
  /** TP-User-Data-Length: septets or octets, by the coding scheme. */
  readonly length: number;
  readonly bytes: Buffer;
}

export interface SmsHeaderElement {
  readonly id: number;
  readonly data: Buffer;
}

export interface SmsContent {
  readonly header: readonly SmsHeaderElement[];
  /** Text, or bytes if the coding is 8-bit or compressed. */
  readonly body: string | Buffer;
}

export interface SmsConcatenation {
  readonly reference: number;
  readonly parts: number;
  /** From 1. */
  readonly part: number;
}

export const MAX_USER_DATA_OCTETS = 140;
const CONCATENATION = 0x00;
const WIDE_CONCATENATION = 0x08;

export function readUserData(reader: OctetReader, scheme: number, hasHeader: boolean): SmsUserData {
  const length = reader.octet('TP-User-Data-Length');
  const octets = countsSeptets(scheme) ? Math.ceil((length * 7) / 8) : length;
  checkSize(octets);
  return { hasHeader, length, bytes: reader.octets(octets, 'TP-User-Data') };
}

export function readSmsContent({ hasHeader, length, bytes }: SmsUserData, scheme: number): SmsContent {
  const headerBytes = hasHeader ? new OctetReader(bytes).counted('the user-data header') : undefined;
  const header = headerBytes ? readHeader(headerBytes) : [];
  const start = headerBytes ? headerBytes.length + 1 : 0;
  const { alphabet, compressed } = readDataCoding(scheme);
  if (compressed || alphabet === '8bit') return { header, body: bytes.subarray(start) };
  if (alphabet === 'gsm7') return { header, body: septetsToText(unpackSeptets(bytes, septetsFor(start), length)) };
  const units = Buffer.from(bytes.subarray(start, bytes.length - ((bytes.length - start) & 1)));
  return { header, body: units.swap16().toString('utf16le') };
}

export function writeSmsContent({ header, body }: SmsContent, alphabet: SmsAlphabet): SmsUserData {
  const hasHeader = header.length > 0;
  const elements = header.flatMap(({ id, data }) => [id, data.length, ...data]);
  const head = Buffer.from(hasHeader ? [elements.length, ...elements] : []);
  if (alphabet === 'gsm7') {
    const septets = textToSeptets(body.toString());
    const skipped = septetsFor(head.length);
    const bytes = packSeptets(septets, skipped);
    checkSize(bytes.length);
    head.copy(bytes);
    return { hasHeader, length: skipped + septets.length, bytes };
  }
  const isUcs2Text = alphabet === 'ucs2' && typeof body === 'string';
  const bytes = Buffer.concat([head, isUcs2Text ? Buffer.from(body, 'utf16le').swap16() : Buffer.from(body)]);
  checkSize(bytes.length);
  return { hasHeader, length: bytes.length, bytes };
}

export function concatenationOf(header: readonly SmsHeaderElement[]): SmsConcatenation | undefined {
  for (const { id, data } of header) {
    const width = id === CONCATENATION ? 1 : id === WIDE_CONCATENATION ? 2 : 0;
    if (width === 0 || data.length !== width + 2) continue;
    return { reference: data.readUIntBE(0, width), parts: data.readUInt8(width), part: data.readUInt8(width + 1) };
  }
  return undefined;
}

export function concatenationElement({ reference, parts, part }: SmsConcatenation): SmsHeaderElement {
  return { id: CONCATENATION, data: Buffer.of(reference, parts, part) };
}

/** Text starts at the first septet boundary after the header (TS 23.040 §9.2.3.24). */
function septetsFor(headerOctets: number): number {
  return Math.ceil((headerOctets * 8) / 7);
}

function readHeader(bytes: Buffer): SmsHeaderElement[] {
  const reader = new OctetReader(bytes);
  const elements: SmsHeaderElement[] = [];
  const part = 'an element of the user-data header';
  while (reader.remaining > 0) elements.push({ id: reader.octet(part), data: reader.counted(part) });
  return elements;
}

function checkSize(octets: number): void {
  if (octets <= MAX_USER_DATA_OCTETS) return;
  throw new SmsFormatError(`TP-User-Data has ${octets} octets, and the limit is ${MAX_USER_DATA_OCTETS}`);
}
