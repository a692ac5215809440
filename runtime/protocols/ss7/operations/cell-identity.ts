import { Tag } from '../ber/reader.ts';
import { type AsnType, simpleType } from '../ber/types.ts';
import { digitPair, readDigits } from '../digits.ts';

/** A location area, or a cell or service area in it (TS 23.003 4). */
export interface CellIdentity {
  readonly mcc: string;
  readonly mnc: string;
  readonly lac: number;
  readonly cellId?: number | undefined;
}

/** Of 5 octets for a location area, of 7 with the cell. */
export function cell(size: 5 | 7): AsnType<CellIdentity> {
  return simpleType<CellIdentity>(
    Tag.OctetString,
    (reader) => {
      reader.primitive(size, size);
      const { bytes, start } = reader;
      // The third digit of the MNC, if it has one, follows the MCC.
      const head = readDigits(bytes, start, start + 2);
      const mnc = readDigits(bytes, start + 2, start + 3) + head.slice(3);
      const area = { mcc: head.slice(0, 3), mnc, lac: bytes.readUInt16BE(start + 3) };
      return size === 7 ? { ...area, cellId: bytes.readUInt16BE(start + 5) } : area;
    },
    (writer, { mcc, mnc, lac, cellId = 0 }, tag) => {
      if (mcc.length !== 3 || mnc.length < 2 || mnc.length > 3) throw new RangeError(`${mcc}-${mnc} is not a network`);
      const head = mcc + mnc.slice(2);
      const network = [digitPair(head, 0), digitPair(head, 2), digitPair(mnc, 0)];
      writer.octets(tag, Uint8Array.of(...network, lac >> 8, lac, cellId >> 8, cellId).subarray(0, size));
    },
  );
}
