import {
  ABSOLUTE_URI,
  closingQuote,
  formatSipParameters,
  parseSipParameters,
  quote,
  type SipParameters,
  unquote,
} from './syntax.ts';

/** One value of From, To, Contact, Route, P-Asserted-Identity and the like (RFC 3261 §20.10). */
export interface SipAddress {
  readonly displayName?: string | undefined;
  readonly uri: string;
  readonly parameters: SipParameters;
}

/** Where the URI starts and ends, and where the header's own parameters start. */
function locateUri(text: string): [start: number, end: number, parameters: number] | undefined {
  const opening = text.indexOf('<', text[0] === '"' ? closingQuote(text, 0) : 0);
  const semicolon = text.indexOf(';');
  const isBare =
    opening < 0 || (text[0] !== '"' && semicolon >= 0 && semicolon < opening && text.lastIndexOf(':', semicolon) >= 0);
  if (isBare) {
    const end = semicolon < 0 ? text.length : semicolon;
    return [0, end, end];
  }
  const closing = text.indexOf('>', opening);
  return closing < 0 ? undefined : [opening + 1, closing, closing + 1];
}

export function parseSipAddress(text: string): SipAddress | undefined {
  const uri = addressUri(text);
  const [start, , parameters] = locateUri(text) ?? [];
  if (uri === undefined || start === undefined) return undefined;
  const displayName = start > 1 ? unquote(text.slice(0, start - 1).trim()) : undefined;
  return { displayName, uri, parameters: parseSipParameters(text.slice(parameters)) };
}

export function formatSipAddress({ displayName, uri, parameters }: SipAddress): string {
  return `${displayName ? `${quote(displayName)} ` : ''}<${uri}>${formatSipParameters(parameters)}`;
}

/** The URI alone, which costs less than `parseSipAddress`. */
export function addressUri(text: string): string | undefined {
  const place = locateUri(text);
  const uri = place && text.slice(place[0], place[1]).trim();
  return uri && ABSOLUTE_URI.test(uri) ? uri : undefined;
}

/** The header's own parameters as written, from the first semicolon. */
export function addressParameters(text: string): string {
  return text.slice(locateUri(text)?.[2] ?? text.length);
}

const TAG = /;\s*tag\s*=\s*([^;\s]*)/i;

export function tagOf(text: string): string | undefined {
  if (!text.includes(';')) return undefined;
  return TAG.exec(addressParameters(text))?.[1] || undefined;
}

export function withTag(text: string, tag: string): string {
  const parameters = addressParameters(text);
  if (!parameters) return `${text};tag=${tag}`;
  return `${text.slice(0, -parameters.length)}${parameters.replace(TAG, '')};tag=${tag}`;
}
