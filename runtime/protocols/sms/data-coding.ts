export type SmsAlphabet = 'gsm7' | '8bit' | 'ucs2';

/** What a TP-Data-Coding-Scheme says (TS 23.038 §4). */
export interface SmsDataCoding {
  readonly alphabet: SmsAlphabet;
  /** 0 is shown at once, 1 is for the phone, 2 for the SIM and 3 for attached equipment. */
  readonly messageClass: number | undefined;
  readonly compressed: boolean;
}

/** Reserved values read as the GSM alphabet. */
const ALPHABETS = ['gsm7', '8bit', 'ucs2', 'gsm7'] as const;

export function readDataCoding(scheme: number): SmsDataCoding {
  if (scheme < 0x80) {
    return {
      alphabet: ALPHABETS[(scheme >> 2) & 3] as SmsAlphabet,
      messageClass: scheme & 0x10 ? scheme & 3 : undefined,
      compressed: (scheme & 0x20) !== 0,
    };
  }
  if (scheme >= 0xf0) return { alphabet: scheme & 4 ? '8bit' : 'gsm7', messageClass: scheme & 3, compressed: false };
  return { alphabet: scheme >= 0xe0 ? 'ucs2' : 'gsm7', messageClass: undefined, compressed: false };
}

export function writeDataCoding(alphabet: SmsAlphabet, messageClass?: number): number {
  return (ALPHABETS.indexOf(alphabet) << 2) | (messageClass === undefined ? 0 : 0x10 | messageClass);
}

/** Whether TP-User-Data-Length counts septets rather than octets (TS 23.040 §9.2.3.16). */
export function countsSeptets(scheme: number): boolean {
  const { alphabet, compressed } = readDataCoding(scheme);
  return alphabet === 'gsm7' && !compressed;
}
