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

/** A header's name as it was written, and its key. */
export interface Spelling {
  readonly name: string;
  readonly key: string;
}

const RECENT_SLOTS = 1024;
const recent = new Array<Spelling | undefined>(RECENT_SLOTS).fill(undefined);

/** The name between `start` and `end`. Messages repeat the same few, so most are known without cutting them out. */
export function spellingAt(text: string, start: number, end: number): Spelling {
  const length = end - start;
  const slot = (length * 97 + text.charCodeAt(start) * 31 + text.charCodeAt(end - 1)) & (RECENT_SLOTS - 1);
  const known = recent[slot];
  if (known?.name.length === length && standsAt(text, start, known.name)) return known;
  const name = text.slice(start, end).trimEnd();
  const key = headerKey(name);
  if (length > MAX_REMEMBERED_LENGTH) return { name, key };
  recent[slot] = { name: interned(name), key };
  return recent[slot];
}

/** `startsWith` is several times slower for so few characters. */
function standsAt(text: string, start: number, name: string): boolean {
  for (let at = 0; at < name.length; at++) if (text.charCodeAt(start + at) !== name.charCodeAt(at)) return false;
  return true;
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
