import { type OctetReader, SmsFormatError } from './octets.ts';

const TIMESTAMP = /^20(\w\w)-(\w\w)-(\w\w)T(\w\w):(\w\w):(\w\w)([+-])(\d\d):(00|15|30|45)$/;
const WEST = 0x08;

const swapped = (octet: number) => `${(octet & 0x0f).toString(16)}${(octet >> 4).toString(16)}`;
const twoDigits = (value: number) => String(value).padStart(2, '0');

/** A time in the form that TPDUs use here: ISO 8601, to the second, with its zone. */
export function smsTimestamp(milliseconds: number): string {
  return `${new Date(milliseconds).toISOString().slice(0, 19)}+00:00`;
}

/** TS 23.040 §9.2.3.11. The digits are not checked: a wrong clock is no reason to lose a message. */
export function readTimestamp(reader: OctetReader, part: string): string {
  const octets = reader.octets(7, part);
  const [year, month, day, hour, minute, second] = Array.from(octets, swapped);
  const zone = octets[6] as number;
  const quarters = (zone & 0x07) * 10 + (zone >> 4);
  const offset = `${zone & WEST ? '-' : '+'}${twoDigits(quarters >> 2)}:${twoDigits((quarters & 3) * 15)}`;
  return `20${year}-${month}-${day}T${hour}:${minute}:${second}${offset}`;
}

export function writeTimestamp(timestamp: string): number[] {
  const match = TIMESTAMP.exec(timestamp);
  if (!match) throw new SmsFormatError(`"${timestamp}" is not a time such as 2026-01-31T12:00:00+01:00`);
  const quarters = Number(match[8]) * 4 + Number(match[9]) / 15;
  const octet = (digits: string) => Number.parseInt(`${digits[1]}${digits[0]}`, 16);
  return [...match.slice(1, 7).map(octet), octet(twoDigits(quarters)) | (match[7] === '-' ? WEST : 0)];
}
