import type { SipMessage } from 'signalbox';
import type { Restriction } from '../../services.ts';

/** RFC 3323 §4.1.1.3. */
export const ANONYMOUS = '"Anonymous" <sip:anonymous@anonymous.invalid>';

/** The values of the Privacy header (RFC 3323 §4.2), which some phones separate with commas. */
export function privacyOf(message: SipMessage): string[] {
  return message.getAll('Privacy').flatMap((line) => line.toLowerCase().match(/[^\s;,]+/g) ?? []);
}

export function setPrivacy(message: SipMessage, values: readonly string[]): void {
  message.set('Privacy', values.length > 0 ? [...new Set(values)].join(';') : []);
}

export function withholdsIdentity(privacy: readonly string[]): boolean {
  return privacy.includes('id') || privacy.includes('header');
}

/** Whether the sender's identity is to be withheld, by the subscription and by what the message itself asks. */
export function isRestricted({ mode, restrictedByDefault }: Restriction, privacy: readonly string[]): boolean {
  return mode === 'permanent' || withholdsIdentity(privacy) || (restrictedByDefault && !privacy.includes('none'));
}

export function restrict(message: SipMessage, added: readonly string[]): void {
  setPrivacy(message, [...privacyOf(message).filter((value) => value !== 'none'), ...added]);
}
