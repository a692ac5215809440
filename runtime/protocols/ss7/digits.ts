/** TBCD (TS 29.002 17.7.8). The sixteenth value is the filler. */
const SYMBOLS = '0123456789*#abc';
const FILLER = 0xf;
const PAIRS = Array.from({ length: 256 }, (_, octet) => (SYMBOLS[octet & 0xf] ?? '') + (SYMBOLS[octet >> 4] ?? ''));

/** Two digits an octet, the first in the low half. With `odd`, the last half is padding whatever it holds. */
export function readDigits(bytes: Buffer, start: number, end: number, odd = false): string {
  let digits = '';
  for (let at = start; at < end; at++) digits += PAIRS[(bytes[at] as number) | (odd && at === end - 1 ? 0xf0 : 0)];
  return digits;
}

/** The octet that holds the digit at `index` and the one after it. */
export function digitPair(digits: string, index: number, filler = FILLER): number {
  return digitAt(digits, index) | ((index + 1 < digits.length ? digitAt(digits, index + 1) : filler) << 4);
}

function digitAt(digits: string, index: number): number {
  const decimal = digits.charCodeAt(index) - 0x30;
  if (decimal >= 0 && decimal <= 9) return decimal;
  const value = SYMBOLS.indexOf(digits.charAt(index).toLowerCase());
  if (value < 0) throw new RangeError(`"${digits}" holds "${digits[index]}", which is not a digit`);
  return value;
}
