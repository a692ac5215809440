import { canonicalPublicId, telephoneNumberOf } from 'signalbox';
import type { Home } from './settings.ts';

const GLOBAL_CONTEXT = /;phone-context=(?:\+|%2B)([\d().-]+)/i;

/**
 * The number in a URI, in international format with its plus wherever the numbering plan says what that is.
 * Short codes and service codes stay as they were dialled.
 */
export function normalizedNumberOf(uri: string, home: Home): string | undefined {
  const number = telephoneNumberOf(uri);
  if (number === undefined || !/^\d+$/.test(number)) return number;
  const context = GLOBAL_CONTEXT.exec(uri)?.[1]?.replace(/\D/g, '') ?? '';
  const areaDigits = Math.max(0, context.length - (home.countryCode?.length ?? 0));
  if (areaDigits + number.length < home.minNormalizableLength) return number;
  const { internationalPrefix, nationalPrefix } = home;
  if (number.startsWith(internationalPrefix)) return `+${number.slice(internationalPrefix.length)}`;
  const isNational = number.startsWith(nationalPrefix);
  if (context && !(isNational && context === home.countryCode)) return `+${context}${number}`;
  return isNational && home.countryCode ? `+${home.countryCode}${number.slice(nationalPrefix.length)}` : number;
}

/** The same text for every spelling of one identity: a number whatever its scheme and domain, or else the bare URI. */
export function identityKey(uri: string, home: Home): string {
  const number = normalizedNumberOf(uri, home);
  const isExtension = number?.[0] !== '+' && /^sip/i.test(uri) && !/;user=phone/i.test(uri);
  return number === undefined || isExtension ? (canonicalPublicId(uri) ?? uri) : number;
}

export function isSameIdentity(one: string, other: string, home: Home): boolean {
  return one === other || identityKey(one, home) === identityKey(other, home);
}

/** The tel URI of a SIP URI that holds an international number. */
export function telFormOf(uri: string): string | undefined {
  const number = uri.startsWith('sip:+') ? telephoneNumberOf(uri) : undefined;
  return number && `tel:${number}`;
}

/** RFC 5031, or one of the network's emergency numbers. */
export function isEmergencyTarget(uri: string, home: Home): boolean {
  return /^urn:service:sos(\.|$)/i.test(uri) || home.emergencyNumbers.includes(telephoneNumberOf(uri) ?? '');
}
