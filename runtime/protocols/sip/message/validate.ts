import { addressUri } from './address.ts';
import { headerKey } from './header-names.ts';
import type { SipMessage } from './message.ts';
import { parseSipUri } from './uri.ts';

const SINGLE_HEADERS = ['From', 'To', 'Call-ID', 'CSeq'];
const SINGLE_KEYS = SINGLE_HEADERS.map(headerKey);
const ALL_SEEN = 2 ** SINGLE_HEADERS.length - 1;
const CSEQ = /^(\d{1,10})\s+(\S+)$/;
const HOPS = /^\d{1,4}$/;

/** What keeps a message from being handled (RFC 3261 §8.1.1), worded as the reason phrase of a 400. */
export function faultOf(message: SipMessage): string | undefined {
  let seen = 0;
  for (const { key, value } of message.headers) {
    const index = SINGLE_KEYS.indexOf(key);
    if (index < 0 || !value) continue;
    if (seen & (1 << index)) return `More than one ${SINGLE_HEADERS[index]} header`;
    seen |= 1 << index;
  }
  if (seen !== ALL_SEEN) return `Missing ${SINGLE_HEADERS.find((_name, index) => !(seen & (1 << index)))} header`;

  const cseq = CSEQ.exec(message.get('CSeq') ?? '');
  if (!cseq || Number(cseq[1]) >= 2 ** 32) return 'Malformed CSeq header';
  if (!message.isRequest) return undefined;

  if (cseq[2] !== message.method) return 'The method in CSeq differs from the request line';
  if (!parseSipUri(message.uri)) return 'Malformed Request-URI';
  if (!message.fromUri) return 'Malformed From header';
  if (!message.toUri) return 'Malformed To header';
  if (!HOPS.test(message.get('Max-Forwards') ?? '0')) return 'Malformed Max-Forwards header';
  for (const route of message.list('Route')) if (!parseSipUri(addressUri(route) ?? '')) return 'Malformed Route header';
  return undefined;
}
