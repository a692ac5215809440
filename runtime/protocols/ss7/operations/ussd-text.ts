import { isGsmText, packSeptets, septetsToText, textToSeptets, unpackSeptets } from '../../sms/gsm-alphabet.ts';

// USSD strings take the data coding schemes of cell broadcast: TS 23.038 §5.

const GROUP_0 = [
  'DE',
  'EN',
  'IT',
  'FR',
  'ES',
  'NL',
  'SV',
  'DA',
  'PT',
  'FI',
  'NO',
  'EL',
  'TR',
  'HU',
  'PL',
  'UNSPECIFIED',
] as const;
const GROUP_2 = ['CS', 'HE', 'AR', 'RU', 'IS'] as const;
export const USSD_LANGUAGES = [...GROUP_0, ...GROUP_2] as const;
export type UssdLanguage = (typeof USSD_LANGUAGES)[number];

const GROUP_2_START = 0x20;
const GSM_AFTER_LANGUAGE = 0x10;
const UCS2_AFTER_LANGUAGE = 0x11;
const UCS2 = 0x48;
const CR = 0x0d;

export interface UssdString {
  readonly dataCodingScheme: number;
  readonly bytes: Buffer;
}

/** From a tag such as `en-GB`. */
export function languageOfTag(tag: string): UssdLanguage {
  const primary = tag.replace(/[-_].*/, '').toUpperCase();
  return USSD_LANGUAGES.find((language) => language === primary) ?? 'UNSPECIFIED';
}

/** In the GSM alphabet, or in UCS-2 if the text needs it. */
export function encodeUssdText(text: string, language: UssdLanguage): UssdString {
  if (!isGsmText(text)) return { dataCodingScheme: UCS2, bytes: Buffer.from(text, 'utf16le').swap16() };
  const septets = textToSeptets(text);
  // §6.1.2.3.1: seven spare bits would read as "@", so they hold a CR; and a CR that is meant must not look like that.
  if (septets.length % 8 === 7 || (septets.length % 8 === 0 && septets.at(-1) === CR)) septets.push(CR);
  const index = USSD_LANGUAGES.indexOf(language);
  const dataCodingScheme = index < GROUP_0.length ? index : GROUP_2_START + index - GROUP_0.length;
  return { dataCodingScheme, bytes: packSeptets(septets) };
}

/** Undefined for what is not text: 8-bit, compressed or WAP data, or half a UCS-2 character. */
export function decodeUssdText({ dataCodingScheme: scheme, bytes }: UssdString) {
  const group = scheme >> 4;
  const isGeneral = group >= 4 && group <= 7;
  const alphabet = isGeneral ? (scheme >> 2) & 3 : group === 15 ? (scheme >> 2) & 1 : 0;
  if (alphabet === 1 || group === 9 || group === 14 || (isGeneral && scheme & 0x20)) return undefined;
  if (alphabet === 2) return ucs2Text(bytes, 'UNSPECIFIED');
  if (scheme === UCS2_AFTER_LANGUAGE) {
    return ucs2Text(bytes.subarray(2), languageOfTag(septetsToText(unpackSeptets(bytes, 0, 2))));
  }
  const septets = unpackSeptets(bytes);
  if (septets.length % 8 === 0 && septets.at(-1) === CR) septets.pop();
  const text = septetsToText(septets);
  if (scheme === GSM_AFTER_LANGUAGE) return { text: text.slice(3), language: languageOfTag(text.slice(0, 2)) };
  return { text, language: GROUP_0[scheme] ?? GROUP_2[scheme - GROUP_2_START] ?? 'UNSPECIFIED' };
}

function ucs2Text(bytes: Buffer, language: UssdLanguage) {
  return bytes.length % 2 === 0 ? { text: Buffer.from(bytes).swap16().toString('utf16le'), language } : undefined;
}
