import { Tag } from '../ber/reader.ts';
import { choice, optional } from '../ber/structures.ts';
import { type AsnType, opaque, simpleType, tagged } from '../ber/types.ts';
import type { BerWriter } from '../ber/writer.ts';
import { digitPair, readDigits } from '../digits.ts';

/** An AddressString (TS 29.002 17.7.8). */
export interface MapAddress {
  readonly digits: string;
  /** 0 unknown, 1 international, 2 national: the same values as the type of number of a short message. */
  readonly nature: number;
  /** 1 ISDN (E.164), 6 land mobile (E.212). */
  readonly plan: number;
}

/** An international E.164 number, with or without its plus. */
export function mapAddress(number: string): MapAddress {
  return { digits: number.startsWith('+') ? number.slice(1) : number, nature: 1, plan: 1 };
}

export const V2 = { since: 2 } as const;
export const V3 = { since: 3 } as const;

export function writeDigits(writer: BerWriter, digits: string, min: number, max: number, filler?: number): void {
  if (typeof digits !== 'string') throw new RangeError('digits must be given as text');
  if (digits.length < min || digits.length > max) throw new RangeError(`"${digits}" is not ${min} to ${max} digits`);
  for (let index = 0; index < digits.length; index += 2) writer.octet(digitPair(digits, index, filler));
}

export function addressOf(maxOctets: number): AsnType<MapAddress> {
  return simpleType(
    Tag.OctetString,
    (reader) => {
      reader.primitive(1, maxOctets);
      const { bytes, start, end } = reader;
      const type = bytes[start] as number;
      return { digits: readDigits(bytes, start + 1, end), nature: (type >> 4) & 7, plan: type & 0xf };
    },
    (writer, { digits, nature, plan }, tag) => {
      const start = writer.open(tag, false);
      writer.octet(0x80 | (nature << 4) | plan);
      writeDigits(writer, digits, 0, (maxOctets - 1) * 2);
      writer.close(start);
    },
  );
}

export function tbcdString(minOctets: number, maxOctets: number): AsnType<string> {
  return simpleType(
    Tag.OctetString,
    (reader) => readDigits(reader.bytes, reader.start, reader.start + reader.primitive(minOctets, maxOctets)),
    (writer, digits, tag) => {
      const start = writer.open(tag, false);
      writeDigits(writer, digits, minOctets * 2 - 1, maxOctets * 2);
      writer.close(start);
    },
  );
}

/** An OCTET STRING of one octet, as a number. */
export const code = simpleType<number>(
  Tag.OctetString,
  (reader) => {
    reader.primitive(1, 5);
    return reader.bytes[reader.start] as number;
  },
  (writer, value, tag) => writer.octets(tag, Uint8Array.of(value)),
);

export const address = addressOf(20);
export const isdnAddress = addressOf(9);
export const imsi = tbcdString(3, 8);
export const subscriberIdentity = choice({ imsi: tagged(0, imsi), msisdn: tagged(1, isdnAddress) });
export const extensionContainer = optional(opaque, V3);
export const extensionContainerAt = (number: number) => optional(tagged(number, opaque), V3);
