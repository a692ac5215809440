import { SmsFormatError } from './octets.ts';

const ESCAPE = 0x1b;

/** TS 23.038 §6.2.1. An escape that nothing follows reads as a space. */
const BASIC =
  '@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ !"#¤%&\'()*+,-./0123456789:;<=>?' +
  '¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà';

/** TS 23.038 §6.2.1.1. */
const EXTENSION = new Map([
  [0x0a, '\f'],
  [0x14, '^'],
  [0x28, '{'],
  [0x29, '}'],
  [0x2f, '\\'],
  [0x3c, '['],
  [0x3d, '~'],
  [0x3e, ']'],
  [0x40, '|'],
  [0x65, '€'],
]);

// The true space comes after the escape's stand-in, and so replaces it.
const SEPTETS = new Map<string, readonly number[]>([
  ...[...BASIC].map((character, code): [string, number[]] => [character, [code]]),
  ...[...EXTENSION].map(([code, character]): [string, number[]] => [character, [ESCAPE, code]]),
]);

export function isGsmText(text: string): boolean {
  return [...text].every((character) => SEPTETS.has(character));
}

export function textToSeptets(text: string): number[] {
  return [...text].flatMap((character) => {
    const septets = SEPTETS.get(character);
    if (!septets) throw new SmsFormatError(`the GSM alphabet has no "${character}"`);
    return septets;
  });
}

export function septetsToText(septets: readonly number[]): string {
  let text = '';
  for (let index = 0; index < septets.length; index++) {
    const code = septets[index] as number;
    const escaped = code === ESCAPE ? septets[++index] : undefined;
    text += escaped === undefined ? BASIC[code] : (EXTENSION.get(escaped) ?? BASIC[escaped]);
  }
  return text;
}

/** Packs septets, leaving the room of `skipped` septets free at the start (TS 23.038 §6.1.2.1). */
export function packSeptets(septets: readonly number[], skipped = 0): Buffer {
  const bytes = Buffer.alloc(Math.ceil(((skipped + septets.length) * 7) / 8));
  for (const [index, septet] of septets.entries()) {
    const bit = (skipped + index) * 7;
    const shifted = septet << (bit & 7);
    bytes[bit >> 3] = (bytes[bit >> 3] as number) | shifted;
    if (shifted > 0xff) bytes[(bit >> 3) + 1] = shifted >> 8;
  }
  return bytes;
}

/** The septets from `start` up to `end`; by default, as many as the bytes hold. */
export function unpackSeptets(bytes: Uint8Array, start = 0, end = Math.floor((bytes.length * 8) / 7)): number[] {
  const septets: number[] = [];
  for (let bit = start * 7; bit < end * 7; bit += 7) {
    const pair = (bytes[bit >> 3] ?? 0) | ((bytes[(bit >> 3) + 1] ?? 0) << 8);
    septets.push((pair >> (bit & 7)) & 0x7f);
  }
  return septets;
}
