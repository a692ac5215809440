import { formatHost } from '../../host/endpoint.ts';
import { addressUri } from '../../protocols/sip/message/address.ts';
import type { SipMessage } from '../../protocols/sip/message/message.ts';
import { parseSipMessage } from '../../protocols/sip/message/parse.ts';
import { digitsOf, parseSipUri } from '../../protocols/sip/message/uri.ts';
import type { Data, RecordedMessage, TestDraft } from '../peer.ts';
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

/** Each leg becomes a manual party, and each message a step. */
export function sipFromTrace(recorded: readonly RecordedMessage[], draft: TestDraft): void {
  const messages = recorded.flatMap((one) =>
    one.bytes ? [{ ...one, original: one, sip: parseSipMessage(one.bytes) }] : [],
  );
  const arrived = messages.filter(({ direction }) => direction === 'in').map(({ sip }) => sip);
  const legs = new Map<string, { name: string; forks: (string | undefined)[]; refused: Set<number> }>();
  for (const { party, direction, sip, original } of messages) {
    markPersonal(sip, draft);
    const id = `${party} ${sip.callId}`;
    let leg = legs.get(id);
    if (!leg) {
      if (!sip.isRequest) continue;
      leg = { name: party.replace(/[^\w-]/g, '-'), forks: [], refused: new Set() };
      legs.set(id, leg);
      draft.peer(leg.name, { manual: true, ...(direction === 'out' && placeOf(sip.uri, original.target)) });
    }
    if (!sip.isRequest && sip.method === 'INVITE' && sip.status >= 300) leg.refused.add(sip.sequence);
    const isCancelled = messages.some(
      (other) => other.party === party && other.direction === 'out' && other.sip.method === 'CANCEL',
    );
    if (isSentByStack(sip, leg.refused) || (direction === 'in' && isCancelled && !sip.isRequest && sip.status === 487))
      continue;
    const name = sip.isRequest ? sip.method : String(sip.status);
    if (direction === 'out') {
      draft.receives(original, leg.name, name, expectationOf(sip, arrived));
      continue;
    }
    if (!sip.isRequest && !leg.forks.includes(sip.toTag)) leg.forks.push(sip.toTag);
    const fork = sip.isRequest || sip.method !== 'INVITE' ? 0 : leg.forks.indexOf(sip.toTag);
    draft.sends(original, leg.name, name, {
      ...detailsOf(sip),
      ...(fork > 0 && sip.sequence === firstSequence(messages, party) && { fork: fork + 1 }),
    });
  }
}

function firstSequence(messages: readonly { party: string; sip: SipMessage }[], party: string): number | undefined {
  return messages.find((message) => message.party === party)?.sip.sequence;
}

/** 100 Trying, the answer to a CANCEL, and the ACK for a refusal. */
function isSentByStack(sip: SipMessage, refused: ReadonlySet<number>): boolean {
  if (sip.isRequest) return sip.method === 'ACK' && refused.has(sip.sequence);
  return sip.status === 100 || sip.method === 'CANCEL';
}

/** A request that a script routed goes to that server; any other, to whoever has its number. */
function placeOf(uri: string, target: string | undefined): Data {
  const { host, port } = parseSipUri(target ?? '') ?? {};
  return {
    number: digitsOf(uri) ?? parseSipUri(uri)?.user,
    address: host && formatHost(host) + (port ? `:${port}` : ''),
  };
}

function detailsOf(sip: SipMessage): Data {
  const headers: Data = headersOf(sip);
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
function expectationOf(sip: SipMessage, arrived: readonly SipMessage[]): Data {
  if (!sip.isRequest) return { method: sip.method };
  if (sip.toTag || sip.method === 'CANCEL') return {};
  const before = arrived[0]?.method === sip.method ? headersOf(arrived[0]) : {};
  const removed = Object.keys(before).filter((name) => !sip.has(name));
  const added = Object.keys(headersOf(sip)).filter((name) => !arrived[0]?.has(name));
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

function markPersonal(sip: SipMessage, draft: TestDraft): void {
  const uris = IDENTITY_HEADERS.flatMap((name) => sip.list(name)).map((value) => addressUri(value) ?? '');
  for (const uri of sip.isRequest ? [sip.uri, ...uris] : uris) {
    const digits = digitsOf(uri);
    if (digits) draft.personal(digits);
  }
}

function withoutDisplayNames(value: string): string {
  return value.replace(/(?<=^|,)\s*(?:"(?:[^"\\]|\\.)*"\s*|[^"<>,;=]+)(?=<)/g, '');
}
