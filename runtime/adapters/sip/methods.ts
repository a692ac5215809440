import type { Family } from '../../../dsl/points.ts';
import { addressParameters } from '../../protocols/sip/message/address.ts';
import type { SipMessage } from '../../protocols/sip/message/message.ts';

export const ALLOWED_METHODS =
  'INVITE, ACK, CANCEL, BYE, OPTIONS, PRACK, UPDATE, INFO, MESSAGE, REGISTER, SUBSCRIBE, NOTIFY, REFER, PUBLISH';

export function startsDialog(method: string): boolean {
  return method === 'INVITE' || method === 'SUBSCRIBE' || method === 'REFER';
}

/** RFC 3261 §12.2, RFC 3311 §5.1, RFC 6665 §4.1.2.2. */
export function refreshesTarget(method: string): boolean {
  return startsDialog(method) || method === 'UPDATE' || method === 'NOTIFY';
}

export function familyOf(method: string): Family {
  if (method === 'INVITE') return 'SipAccess';
  if (method === 'REGISTER') return 'SipRegistration';
  return startsDialog(method) ? 'Subscription' : 'SipTransaction';
}

/** The feature tags and other parameters of a Contact, which outlive its URI when the gateway puts in its own. */
export function contactParametersOf(message: SipMessage): string {
  return addressParameters(message.first('Contact') ?? '');
}
