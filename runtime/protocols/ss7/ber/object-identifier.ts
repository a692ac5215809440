import { type BerReader, Tag } from './reader.ts';
import { simpleType } from './types.ts';

const MAX_REMEMBERED = 64;
/** Traffic repeats the same few in both directions. */
const written: { readonly oid: string; readonly encoding: Uint8Array }[] = [];

function read(reader: BerReader): string {
  reader.primitive(1, 32);
  for (const { oid, encoding } of written) if (holds(reader, encoding)) return oid;
  return decode(reader);
}

/** From the end, where contexts differ. */
function holds({ bytes, start, end }: BerReader, encoding: Uint8Array): boolean {
  if (encoding.length !== end - start) return false;
  for (let at = encoding.length - 1; at >= 0; at--) if (encoding[at] !== bytes[start + at]) return false;
  return true;
}

function decode(reader: BerReader): string {
  const { bytes, start, end } = reader;
  let text = '';
  let arc = 0;
  for (let at = start; at < end; at++) {
    arc = arc * 0x80 + ((bytes[at] as number) & 0x7f);
    if (arc > 0x7fff_ff00) reader.fail('an object identifier has too large a number');
    if ((bytes[at] as number) & 0x80) continue;
    const root = Math.min(2, Math.floor(arc / 40));
    text += text === '' ? `${root}.${arc - root * 40}` : `.${arc}`;
    arc = 0;
  }
  if ((bytes[end - 1] as number) & 0x80) reader.fail('an object identifier is cut short');
  return text;
}

function encode(oid: string): Uint8Array {
  const [root = 0, second = 0, ...rest] = oid.split('.').map(Number);
  const contents = [root * 40 + second, ...rest].flatMap((arc) => {
    const septets = [arc & 0x7f];
    for (let high = arc >> 7; high > 0; high >>= 7) septets.unshift(0x80 | (high & 0x7f));
    return septets;
  });
  const bytes = Uint8Array.from(contents);
  if (written.length < MAX_REMEMBERED) written.push({ oid, encoding: bytes });
  return bytes;
}

/** As dotted numbers. */
export const objectIdentifier = simpleType<string>(Tag.ObjectIdentifier, read, (writer, oid, tag) =>
  writer.octets(tag, written.find((known) => known.oid === oid)?.encoding ?? encode(oid)),
);
