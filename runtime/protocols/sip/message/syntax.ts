export class SipSyntaxError extends Error {
  override readonly name = 'SipSyntaxError';
}

/** RFC 3261 §25.1. */
export const TOKEN = /^[\w.!%*+`'~-]+$/;

export const ABSOLUTE_URI = /^[a-z][a-z\d+.-]*:[^\s"<>]+$/i;

/** Names are in lower case, and a parameter without a value has the empty string. Quoted values keep their quotes. */
export type SipParameters = ReadonlyMap<string, string>;

const NO_PARAMETERS: SipParameters = new Map();

/** Splits at each `separator` outside quotes and angle brackets, and leaves out empty items. */
export function splitOutsideQuotes(text: string, separator: ',' | ';'): string[] {
  if (!text.includes(separator)) return text.trim() ? [text.trim()] : [];
  const items: string[] = [];
  let start = 0;
  const endItem = (end: number) => {
    const item = text.slice(start, end).trim();
    if (item) items.push(item);
    start = end + 1;
  };
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === separator) endItem(at);
    else if (character === '"') at = closingQuote(text, at);
    else if (character === '<') at = text.includes('>', at) ? text.indexOf('>', at) : text.length;
  }
  endItem(text.length);
  return items;
}

/** The length of the text if the quote is never closed. */
export function closingQuote(text: string, opening: number): number {
  for (let at = opening + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '"') return at;
  }
  return text.length;
}

/** Reads `;name=value;flag`. */
export function parseSipParameters(text: string): SipParameters {
  if (!text) return NO_PARAMETERS;
  const parameters = new Map<string, string>();
  for (const item of splitOutsideQuotes(text, ';')) {
    const equals = item.indexOf('=');
    if (equals < 0) parameters.set(item.toLowerCase(), '');
    else parameters.set(item.slice(0, equals).trimEnd().toLowerCase(), item.slice(equals + 1).trimStart());
  }
  return parameters;
}

export function formatSipParameters(parameters: SipParameters): string {
  let text = '';
  for (const [name, value] of parameters) text += value ? `;${name}=${value}` : `;${name}`;
  return text;
}

/** Reads a header value of the form `token;name=value`, such as a Content-Type, a Reason or a Session-Expires. */
export function parseParameterised(text: string): { value: string; parameters: SipParameters } {
  const semicolon = text.indexOf(';');
  if (semicolon < 0) return { value: text.trim(), parameters: NO_PARAMETERS };
  return { value: text.slice(0, semicolon).trim(), parameters: parseSipParameters(text.slice(semicolon)) };
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

export function unquote(text: string): string {
  return text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1).replace(/\\(.)/g, '$1') : text;
}

/** A line break in a value would let it add headers of its own. */
export function singleLine(text: string): string {
  return text.includes('\n') || text.includes('\r') ? text.replace(/[\r\n]+/g, ' ') : text;
}
