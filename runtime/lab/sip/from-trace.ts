import { formatHost } from '../../host/endpoint.ts';
import type { SipMessage, SipRequest } from '../../protocols/sip/message/message.ts';
import { parseSipMessage } from '../../protocols/sip/message/parse.ts';
import { digitsOf, parseSipUri } from '../../protocols/sip/message/uri.ts';
import type { Data, RecordedMessage, TestDraft } from '../peer.ts';
import { detailsOf, expectationOf, markPersonal } from './traced-details.ts';

interface TracedLeg {
  readonly first: RecordedMessage;
  readonly initial: SipRequest;
  readonly messages: (readonly [RecordedMessage, SipMessage])[];
}

/** Each place that the gateway talked to becomes a manual party, and each message a step. */
export function sipFromTrace(recorded: readonly RecordedMessage[], draft: TestDraft): void {
  const legs = legsOf(recorded);
  const origin = legs.find(({ first }) => first.direction === 'in')?.initial;
  const parties = new Map<string, TracedLeg[]>();
  for (const leg of legs) {
    const id = leg.first.direction === 'in' ? leg.first.party : JSON.stringify(placeOf(leg));
    parties.set(id, [...(parties.get(id) ?? []), leg]);
  }
  const names = new Set<string>();
  for (const its of parties.values()) {
    const [leg] = its as [TracedLeg];
    const legName = leg.first.party.replace(/[^\w-]/g, '-');
    const name = names.has(legName) ? `${legName}${names.size}` : legName;
    const isSilent = its.every(({ messages }) => messages.every(([{ direction }]) => direction === 'out'));
    names.add(name);
    draft.peer(name, {
      manual: true,
      ...(leg.first.direction === 'out' && placeOf(leg)),
      on: isSilent ? { [leg.initial.method]: 'silence' } : undefined,
    });
    const calls = its.filter(({ initial }) => initial.method === 'INVITE');
    for (const one of its)
      addSteps(one, name, (calls.length > 1 && calls.indexOf(one) + 1) || undefined, origin, draft);
  }
}

/** A leg's name may change as the session goes on, but its Call-ID and first tag do not. */
function legsOf(recorded: readonly RecordedMessage[]): TracedLeg[] {
  const legs: TracedLeg[] = [];
  for (const message of recorded) {
    if (!message.bytes) continue;
    const sip = parseSipMessage(message.bytes);
    const isInitial = sip.isRequest && !sip.toTag && sip.method !== 'CANCEL';
    const candidates = legs.filter(
      ({ initial }) => initial.callId === sip.callId && [sip.fromTag, sip.toTag].includes(initial.fromTag),
    );
    const leg =
      candidates.find(({ first }) => first.party === message.party) ?? (isInitial ? undefined : candidates.at(-1));
    // The same request again is the stack's own try at another server.
    if (leg && !isInitial) leg.messages.push([message, sip]);
    else if (!leg && isInitial) legs.push({ first: message, initial: sip, messages: [[message, sip]] });
  }
  return legs;
}

/** A request that a script routed goes to that server; any other, to whoever has its number. */
function placeOf({ first, initial: { uri } }: TracedLeg): Data {
  const { host, port } = parseSipUri(first.target ?? '') ?? {};
  return {
    number: digitsOf(uri) ?? parseSipUri(uri)?.user,
    address: host && formatHost(host) + (port ? `:${port}` : ''),
  };
}

function addSteps(
  leg: TracedLeg,
  peer: string,
  call: number | undefined,
  origin: SipRequest | undefined,
  draft: TestDraft,
): void {
  const forks: (string | undefined)[] = [];
  for (const [message, sip] of leg.messages) {
    markPersonal(sip, draft);
    if (isSentByStack(leg, message, sip)) continue;
    const name = sip.isRequest ? sip.method : String(sip.status);
    if (message.direction === 'out') {
      draft.receives(message, peer, name, expectationOf(sip, origin));
      continue;
    }
    const answersInitial =
      !sip.isRequest &&
      sip.method === 'INVITE' &&
      sip.sequence === leg.initial.sequence &&
      leg.first.direction === 'out';
    if (answersInitial && !forks.includes(sip.toTag)) forks.push(sip.toTag);
    const fork = answersInitial && sip.toTag !== forks[0] ? forks.indexOf(sip.toTag) + 1 : undefined;
    draft.sends(message, peer, name, { ...detailsOf(sip), fork, call });
  }
}

/** 100 Trying, the answers that a CANCEL brings, and the ACK for a refusal. */
function isSentByStack({ messages }: TracedLeg, { direction }: RecordedMessage, sip: SipMessage): boolean {
  const fromOtherSide = messages.flatMap(([one, other]) =>
    one.direction !== direction && other.sequence === sip.sequence ? [other] : [],
  );
  if (sip.isRequest)
    return (
      sip.method === 'ACK' &&
      fromOtherSide.some((other) => !other.isRequest && other.method === 'INVITE' && other.status >= 300)
    );
  if (sip.status === 487 && direction === 'in') return fromOtherSide.some(({ method }) => method === 'CANCEL');
  return sip.status === 100 || sip.method === 'CANCEL';
}
