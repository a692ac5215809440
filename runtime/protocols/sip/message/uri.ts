import { formatHost } from '../../../host/endpoint.ts';
import { ABSOLUTE_URI, formatSipParameters, parseSipParameters, type SipParameters } from './syntax.ts';

/** A `sip:`, `sips:` or `tel:` URI. Of any other scheme, `user` holds all that follows the colon. */
export interface SipUri {
  readonly scheme: string;
  /** As written, with any escapes. The number of a `tel:` URI. */
  readonly user: string | undefined;
  /** In lower case, an IPv6 address without brackets; empty unless the scheme is `sip` or `sips`. */
  readonly host: string;
  readonly port: number | undefined;
  readonly parameters: SipParameters;
  /** What follows `?`. */
  readonly headers: string | undefined;
}

const SIP_PART = /^(?:([^@]+)@)?(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?(;[^?]*)?(?:\?(.*))?$/i;

export function parseSipUri(text: string): SipUri | undefined {
  if (!ABSOLUTE_URI.test(text)) return undefined;
  const colon = text.indexOf(':');
  const scheme = text.slice(0, colon).toLowerCase();
  const rest = text.slice(colon + 1);
  if (scheme !== 'sip' && scheme !== 'sips') {
    const end = scheme === 'tel' && rest.includes(';') ? rest.indexOf(';') : rest.length;
    const parameters = parseSipParameters(rest.slice(end));
    return { scheme, user: rest.slice(0, end), host: '', port: undefined, parameters, headers: undefined };
  }
  const match = SIP_PART.exec(rest);
  if (!match) return undefined;
  const port = match[4] === undefined ? undefined : Number(match[4]);
  if (port !== undefined && port > 0xffff) return undefined;
  const host = (match[2] ?? match[3] ?? '').toLowerCase();
  return { scheme, user: match[1], host, port, parameters: parseSipParameters(match[5] ?? ''), headers: match[6] };
}

export function formatSipUri({ scheme, user, host, port, parameters, headers }: SipUri): string {
  const authority = host ? `${user ? `${user}@` : ''}${formatHost(host)}${port === undefined ? '' : `:${port}`}` : user;
  return `${scheme}:${authority}${formatSipParameters(parameters)}${headers === undefined ? '' : `?${headers}`}`;
}

const NUMBER_IN_URI = /^(?:tel:([^;]+)|sips?:([^;:@]+)(?:[;:][^@]*)?@)/i;
const PLAIN_NUMBER = /^\+?\d+$/;

/** The telephone number in a URI, with its `+` if it has one but without visual separators (RFC 3966 §5.1.1). */
export function telephoneNumberOf(uri: string): string | undefined {
  const match = NUMBER_IN_URI.exec(uri);
  const user = match?.[1] ?? match?.[2];
  if (user === undefined || PLAIN_NUMBER.test(user)) return user;
  const number = user
    .replace(/%([\da-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
    .replace(/[-.() ]/g, '');
  return /^\+?[\d*#]+$/.test(number) ? number : undefined;
}

/** The telephone number in a URI, without a plus. */
export function digitsOf(uri: string): string | undefined {
  const number = telephoneNumberOf(uri);
  return number?.startsWith('+') ? number.slice(1) : number;
}
