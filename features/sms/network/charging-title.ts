import type { MccMnc } from './mcc-mnc.ts';

/**
 * Fills `{mcc}`, `{mnc}` and `{iso}` into the format of a global title. Each letter of the ISO code becomes its place
 * in the alphabet, so GB is 0702. Undefined if the format needs something that is unknown.
 */
export function chargingTitle(format: string, network: MccMnc | undefined, country: string | undefined) {
  const iso = country?.replace(/[A-Z]/g, (letter) => String(letter.charCodeAt(0) - 64).padStart(2, '0'));
  const values: Record<string, string | undefined> = { ...network, iso };
  const title = format.replace(/\{(\w+)\}/g, (token, name: string) => values[name] ?? token);
  return /^\d+$/.test(title) ? title : undefined;
}
