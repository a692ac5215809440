import { SipSyntaxError, TOKEN } from './syntax.ts';

/** RFC 3261 §7.3.3, and the extensions that IANA lists. */
const COMPACT_FORMS = {
  a: 'accept-contact',
  b: 'referred-by',
  c: 'content-type',
  d: 'request-disposition',
  e: 'content-encoding',
  f: 'from',
  i: 'call-id',
  j: 'reject-contact',
  k: 'supported',
  l: 'content-length',
  m: 'contact',
  o: 'event',
  r: 'refer-to',
  s: 'subject',
  t: 'to',
  u: 'allow-events',
  v: 'via',
  x: 'session-expires',
  y: 'identity',
};

const MAX_SPELLINGS = 2000;
const MAX_REMEMBERED_LENGTH = 64;

const keys = new Map<string, string>(Object.entries(COMPACT_FORMS));

/** The same string for every spelling of a header's name: its long form, in lower case. */
export function headerKey(name: string): string {
  return keys.get(name) ?? learn(name);
}

function learn(name: string): string {
  if (!TOKEN.test(name)) throw new SipSyntaxError(`${JSON.stringify(name.slice(0, 40))} is not a header name`);
  const lowerCase = name.toLowerCase();
  if (keys.size >= MAX_SPELLINGS || name.length > MAX_REMEMBERED_LENGTH) return keys.get(lowerCase) ?? lowerCase;
  const key = keys.get(lowerCase) ?? interned(lowerCase);
  keys.set(interned(name), key);
  return key;
}

/** V8 interns property names. Interned strings compare by address, and hold on to no message that they were cut from. */
function interned(text: string): string {
  return Object.keys({ [text]: true })[0] as string;
}
