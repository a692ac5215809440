import { addressUri } from '../../protocols/sip/message/address.ts';
import type { SipMessage } from '../../protocols/sip/message/message.ts';
import { digitsOf, parseSipUri } from '../../protocols/sip/message/uri.ts';
import type { Data, TestDraft } from '../peer.ts';
import { plainBody } from './content.ts';

/** What a simulated party writes for itself, or what differs from one run to the next. */
const OWN_HEADERS = new Set(
  'via from to call-id cseq contact route record-route max-forwards content-length content-type rseq rack'.split(' '),
);
const SECRET_HEADERS = new Set([
  'authorization',
  'proxy-authorization',
  'identity',
  'p-access-network-info',
  'geolocation',
]);
const IDENTITY_HEADERS = [
  'From',
  'To',
  'P-Asserted-Identity',
  'P-Preferred-Identity',
  'P-Served-User',
  'Diversion',
  'History-Info',
];

/** The details of a step that sends the message again. */
export function detailsOf(sip: SipMessage): Data {
  const headers: Data = headersOf(sip);
  // Here a Contact says something, instead of naming the sender.
  if (sip.isRequest ? sip.method === 'REGISTER' : sip.status >= 300) headers.Contact = sip.get('Contact');
  const body = sip.body.length > 0 ? { contentType: sip.get('Content-Type'), body: bodyOf(sip) } : {};
  const sdp = sip.body.length === 0 && (sip.method === 'INVITE' || sip.method === 'UPDATE') ? { sdp: 'none' } : {};
  const content = { ...sdp, ...body };
  if (!sip.isRequest) {
    return { method: sip.method, reason: sip.reason, reliable: sip.has('RSeq') || undefined, headers, ...content };
  }
  if (sip.toTag || sip.method === 'CANCEL') return { headers, ...content };
  if (sip.method === 'INVITE') headers.Supported ??= null;
  const [own, next] = sip.list('Route').map((route) => parseSipUri(addressUri(route) ?? ''));
  const parameters = [...(own?.parameters ?? [])].filter(([name]) => name !== 'lr' && name !== 'transport');
  const route =
    next || parameters.length > 0
      ? parameters.map(([name, value]) => (value ? `${name}=${value}` : name)).join(';')
      : undefined;
  return {
    from: sip.fromUri,
    to: sip.toUri,
    uri: sip.uri === sip.toUri ? undefined : sip.uri,
    route,
    headers,
    ...content,
  };
}

/** Where it went, and the headers that the gateway took away. */
export function expectationOf(sip: SipMessage, origin: SipMessage | undefined): Data {
  if (!sip.isRequest) return { method: sip.method };
  if (sip.toTag || sip.method === 'CANCEL') return {};
  const before = origin?.method === sip.method ? headersOf(origin) : {};
  const removed = Object.keys(before).filter((name) => !sip.has(name));
  const added = Object.keys(headersOf(sip)).filter((name) => !origin?.has(name));
  const headers = Object.fromEntries([
    ...removed.map((name) => [name, null]),
    ...added.map((name) => [name, { not: null }]),
  ]);
  return { uri: sip.uri, headers };
}

function headersOf(sip: SipMessage): Data {
  const names = new Map(sip.headers.map(({ key, name }) => [key, name]));
  const kept = [...names].filter(([key]) => !OWN_HEADERS.has(key));
  return Object.fromEntries(
    kept.map(([key, name]) => [
      name,
      SECRET_HEADERS.has(key) ? 'hidden' : withoutDisplayNames(sip.getAll(key).join(', ')),
    ]),
  );
}

function bodyOf({ body, contentType }: SipMessage): unknown {
  const plain = plainBody(body);
  return typeof plain === 'string' && contentType === 'application/sdp' ? plain.replaceAll('\r\n', '\n') : plain;
}

export function markPersonal(sip: SipMessage, draft: TestDraft): void {
  const uris = IDENTITY_HEADERS.flatMap((name) => sip.list(name)).map((value) => addressUri(value) ?? '');
  for (const uri of sip.isRequest ? [sip.uri, ...uris] : uris) {
    const digits = digitsOf(uri);
    if (digits) draft.personal(digits);
  }
}

function withoutDisplayNames(value: string): string {
  return value.replace(/(?<=^|,)\s*(?:"(?:[^"\\]|\\.)*"\s*|[^"<>,;=]+)(?=<)/g, '');
}
