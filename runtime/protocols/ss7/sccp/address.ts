// Q.713 3.4.
import { MalformedError } from '../ber/reader.ts';
import { digitPair, readDigits } from '../digits.ts';
import type { SccpAddress } from './address-notation.ts';

const Indicator = { pointCode: 0x01, subsystem: 0x02, routeOnSubsystem: 0x40, national: 0x80 } as const;
/** The octets before the digits, for each form of global title. */
const TITLE_HEADER_SIZE = [0, 1, 1, 2, 3];
const BCD_ODD = 1;
const BCD_EVEN = 2;

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

const formOf = ({ digits, gti }: SccpAddress): number => (digits === undefined ? 0 : gti || 4);

export function decodeAddress(bytes: Buffer, start: number, end: number): SccpAddress {
  const indicator = bytes[start] ?? 0;
  const gti = (indicator >> 2) & 0xf;
  const titleSize = TITLE_HEADER_SIZE[gti];
  if (titleSize === undefined) throw new MalformedError(`an SCCP address has the global title indicator ${gti}`);
  let at = start + 1;
  const fixedSize = (indicator & Indicator.pointCode ? 2 : 0) + (indicator & Indicator.subsystem ? 1 : 0) + titleSize;
  if (at + fixedSize > end) throw new MalformedError('an SCCP address is cut short');
  const address: Mutable<SccpAddress> = { ri: indicator & Indicator.routeOnSubsystem ? 'pcssn' : 'gt' };
  if (indicator & Indicator.pointCode) {
    address.pc = bytes.readUInt16LE(at) & 0x3fff;
    at += 2;
  }
  if (indicator & Indicator.subsystem) address.ssn = bytes[at++];
  if (indicator & Indicator.national) address.national = true;
  if (gti === 0) return address;
  let odd = gti === 1 && (bytes[at] as number) >= 0x80;
  address.gti = gti;
  if (gti >= 2) address.tt = bytes[at++];
  if (gti >= 3) {
    address.numbering = (bytes[at] as number) >> 4;
    odd = ((bytes[at++] as number) & 0xf) === BCD_ODD;
  }
  if (gti === 1 || gti === 4) address.nature = (bytes[at++] as number) & 0x7f;
  address.digits = readDigits(bytes, at, end, odd);
  return address;
}

export function addressSize(address: SccpAddress): number {
  const { pc, ssn, digits = '' } = address;
  const title = (TITLE_HEADER_SIZE[formOf(address)] ?? 0) + ((digits.length + 1) >> 1);
  return 1 + (pc === undefined ? 0 : 2) + (ssn === undefined ? 0 : 1) + title;
}

/** Writes the length and the address, and gives the offset after them. */
export function writeAddress(bytes: Buffer, start: number, address: SccpAddress): number {
  const { ri, pc, ssn, digits = '', tt = 0, numbering = 1, nature = 4, national } = address;
  const gti = formOf(address);
  const odd = digits.length & 1;
  let at = start;
  bytes[at++] = addressSize(address);
  bytes[at++] =
    (pc === undefined ? 0 : Indicator.pointCode) |
    (ssn === undefined ? 0 : Indicator.subsystem) |
    (gti << 2) |
    (ri === 'pcssn' ? Indicator.routeOnSubsystem : 0) |
    (national ? Indicator.national : 0);
  if (pc !== undefined) at = bytes.writeUInt16LE(pc, at);
  if (ssn !== undefined) bytes[at++] = ssn;
  if (gti === 1) bytes[at++] = (odd << 7) | nature;
  if (gti >= 2) bytes[at++] = tt;
  if (gti >= 3) bytes[at++] = (numbering << 4) | (odd ? BCD_ODD : BCD_EVEN);
  if (gti === 4) bytes[at++] = nature;
  for (let index = 0; index < digits.length; index += 2) bytes[at++] = digitPair(digits, index, 0);
  return at;
}
