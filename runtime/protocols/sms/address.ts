import { packSeptets, septetsToText, textToSeptets, unpackSeptets } from './gsm-alphabet.ts';
import { type OctetReader, SmsFormatError, withLength } from './octets.ts';

export interface SmsAddress {
  /** Digits, or the name of an alphanumeric sender. */
  readonly address: string;
  /** The octet that holds the type of number and the numbering plan (TS 23.040 §9.1.2.5). */
  readonly type: number;
}

export const SmsAddressType = { unknown: 0x81, international: 0x91, national: 0xa1, alphanumeric: 0xd0 } as const;

const DIGITS = '0123456789*#abc';
const MAX_DIGITS = 20;
const MAX_RP_ADDRESS_OCTETS = 11;

/** `+447700900123` is international, `85555` of unknown type, and any other text a name. */
export function smsAddress(text: string): SmsAddress {
  if (/^\+\d+$/.test(text)) return { address: text.slice(1), type: SmsAddressType.international };
  return { address: text, type: /^[\d*#]*$/.test(text) ? SmsAddressType.unknown : SmsAddressType.alphanumeric };
}

export function formatSmsAddress({ address, type }: SmsAddress): string {
  return (type & 0x70) === 0x10 ? `+${address}` : address;
}

function isAlphanumeric(type: number): boolean {
  return (type & 0x70) === 0x50;
}

function unpackDigits(bytes: Buffer, start: number, count: number): string {
  let digits = '';
  for (let index = 0; index < count; index++) {
    const octet = bytes[start + (index >> 1)] as number;
    digits += DIGITS[index & 1 ? octet >> 4 : octet & 0x0f] ?? '';
  }
  return digits;
}

function packDigits(digits: string): number[] {
  const nibble = (index: number) => {
    const value = index < digits.length ? DIGITS.indexOf(digits.charAt(index)) : 0x0f;
    if (value < 0) throw new SmsFormatError(`"${digits}" is not a number`);
    return value;
  };
  const octets: number[] = [];
  for (let index = 0; index < digits.length; index += 2) octets.push(nibble(index) | (nibble(index + 1) << 4));
  return octets;
}

/** TS 23.040 §9.1.2.5: the length counts half octets. */
export function readTpAddress(reader: OctetReader, part: string): SmsAddress {
  const length = reader.octet(part);
  if (length > MAX_DIGITS) throw new SmsFormatError(`${part} has ${length} digits, and the limit is ${MAX_DIGITS}`);
  const type = reader.octet(part);
  const bytes = reader.octets((length + 1) >> 1, part);
  if (!isAlphanumeric(type)) return { address: unpackDigits(bytes, 0, length), type };
  return { address: septetsToText(unpackSeptets(bytes, 0, Math.floor((length * 4) / 7))), type };
}

export function writeTpAddress({ address, type }: SmsAddress): number[] {
  const septets = isAlphanumeric(type) ? textToSeptets(address) : undefined;
  const length = septets ? Math.ceil((septets.length * 7) / 4) : address.length;
  if (length > MAX_DIGITS) throw new SmsFormatError(`"${address}" is longer than ${MAX_DIGITS} digits or 11 letters`);
  return [length, type, ...(septets ? packSeptets(septets) : packDigits(address))];
}

/** TS 24.011 §8.2.5.1: the length counts octets, and is zero for no address. */
export function readRpAddress(reader: OctetReader, part: string): SmsAddress | undefined {
  const bytes = reader.counted(part);
  if (bytes.length > MAX_RP_ADDRESS_OCTETS) {
    throw new SmsFormatError(`${part} has ${bytes.length} octets, and the limit is ${MAX_RP_ADDRESS_OCTETS}`);
  }
  const type = bytes[0];
  return type === undefined ? undefined : { address: unpackDigits(bytes, 1, (bytes.length - 1) * 2), type };
}

export function writeRpAddress(address: SmsAddress | undefined, part: string): number[] {
  if (!address) return [0];
  return withLength(Uint8Array.of(address.type, ...packDigits(address.address)), part, MAX_RP_ADDRESS_OCTETS);
}
