import { type SmsAlphabet, writeDataCoding } from './data-coding.ts';
import { isGsmText, textToSeptets } from './gsm-alphabet.ts';
import { SmsFormatError } from './octets.ts';
import { concatenationElement, type SmsUserData, writeSmsContent } from './user-data.ts';

export interface SmsComposition {
  /** By default the GSM alphabet if it has every character, else UCS-2; 8-bit for bytes. */
  readonly alphabet?: SmsAlphabet | undefined;
  readonly messageClass?: number | undefined;
  /** Ties the parts of a long message together. */
  readonly reference?: number;
}

/** How many septets, octets or 16-bit units fit: alone, and after a concatenation header. */
const ROOM = { gsm7: [160, 153], '8bit': [140, 134], ucs2: [70, 67] } as const;
const MAX_PARTS = 255;

/** The user data of each part of a message. No character is split between two parts. */
export function composeSms(
  body: string | Buffer,
  { alphabet: chosen, messageClass, reference = 0 }: SmsComposition = {},
): Array<{ dataCoding: number; userData: SmsUserData }> {
  const alphabet = typeof body === 'string' ? (chosen ?? (isGsmText(body) ? 'gsm7' : 'ucs2')) : '8bit';
  const split = (room: number) =>
    alphabet === '8bit' ? splitBytes(Buffer.from(body), room) : splitText(body.toString(), alphabet, room);
  const [alone, afterHeader] = ROOM[alphabet];
  const bodies = split(alone).length === 1 ? [body] : split(afterHeader);
  const parts = bodies.length;
  if (parts > MAX_PARTS) throw new SmsFormatError(`the message needs ${parts} parts, and the limit is ${MAX_PARTS}`);
  return bodies.map((body, index) => {
    const header = parts > 1 ? [concatenationElement({ reference, parts, part: index + 1 })] : [];
    return {
      dataCoding: writeDataCoding(alphabet, messageClass),
      userData: writeSmsContent({ header, body }, alphabet),
    };
  });
}

function splitBytes(bytes: Buffer, room: number): Buffer[] {
  const length = Math.max(1, Math.ceil(bytes.length / room));
  return Array.from({ length }, (_, index) => bytes.subarray(index * room, (index + 1) * room));
}

function splitText(text: string, alphabet: SmsAlphabet, room: number): string[] {
  const parts = [''];
  let used = 0;
  for (const character of text) {
    const size = alphabet === 'gsm7' ? textToSeptets(character).length : character.length;
    if (used + size > room) {
      parts.push('');
      used = 0;
    }
    parts[parts.length - 1] += character;
    used += size;
  }
  return parts;
}
