import { addressUri, findBody, parseSipUri, type SipRequest } from 'signalbox';
import { isSameIdentity } from './numbers.ts';
import type { Home } from './settings.ts';

/** The conditions that are only true or false of a call, by the names of their elements (TS 24.604, TS 24.611). */
export const CALL_STATES = [
  'anonymous',
  'communication-diverted',
  'roaming',
  'international',
  'international-exHC',
  'incoming',
  'outgoing',
  'busy',
  'no-answer',
  'not-reachable',
  'not-registered',
] as const;
export type CallState = (typeof CALL_STATES)[number];

/** One identity, a domain with its subdomains, or with neither, everyone. */
export interface IdentityPattern {
  readonly id?: string | undefined;
  readonly domain?: string | undefined;
  readonly except?: readonly IdentityPattern[];
}

/** Milliseconds since 1970. A time that names no zone is read as UTC, and compared with the home network's clock. */
export interface RuleTime {
  readonly ms: number;
  readonly isLocal: boolean;
}

export type Condition =
  /** `never` stands for `rule-deactivated`, and for a condition that is not understood (RFC 4745 §7). */
  | { readonly kind: CallState | 'other-identity' | 'never' }
  | { readonly kind: 'media' | 'request-name'; readonly value: string }
  | { readonly kind: 'identity'; readonly patterns: readonly IdentityPattern[] }
  | { readonly kind: 'validity'; readonly periods: readonly { readonly from: RuleTime; readonly until: RuleTime }[] };

/** TS 24.604 §4.9.1.4. */
export interface ForwardTo {
  readonly target: string;
  readonly notifyCaller: boolean;
  readonly revealIdentityToCaller: boolean;
  readonly revealServedUserIdentityToCaller: boolean;
  readonly revealIdentityToTarget: boolean;
}

export interface Rule {
  readonly id: string;
  readonly conditions: readonly Condition[];
  /** For barring. */
  readonly allow: boolean;
  /** For diversion. */
  readonly forwardTo?: ForwardTo | undefined;
}

export interface CallFacts {
  readonly request: SipRequest;
  /** URIs of the other party. An identity condition holds if it matches any of them. */
  readonly identities: readonly string[];
  /** `anonymous` and `communication-diverted` are read from the request instead. */
  readonly states: { readonly [State in CallState]?: boolean | undefined };
  readonly now: number;
  readonly home: Home;
}

/** The rules whose conditions all hold, in the order of the document. */
export function matchingRules(rules: readonly Rule[], facts: CallFacts): Rule[] {
  return rules.filter((rule) => rule.conditions.every((condition) => holds(condition, facts, rules)));
}

export function hasCondition(rule: Rule, kind: Condition['kind']): boolean {
  return rule.conditions.some((condition) => condition.kind === kind);
}

export function urisIn(request: SipRequest, header: string): string[] {
  return request.list(header).flatMap((value) => addressUri(value) ?? []);
}

export function callerIdentities(request: SipRequest): string[] {
  return [...urisIn(request, 'P-Asserted-Identity'), request.fromUri];
}

function holds(condition: Condition, facts: CallFacts, rules: readonly Rule[]): boolean {
  const { request } = facts;
  switch (condition.kind) {
    case 'never':
      return false;
    case 'anonymous':
      // TS 24.611 §4.5.2.6.2: an identity that is withheld, not one that is missing.
      return request.has('P-Asserted-Identity') && /\b(id|header|user)\b/i.test(request.getAll('Privacy').join());
    case 'communication-diverted':
      return request.has('Diversion') || /;cause=\d/i.test(urisIn(request, 'History-Info').map(withoutHeaders).join());
    case 'media':
      return offeredMedia(request).includes(condition.value);
    case 'request-name':
      return request.method.toLowerCase() === condition.value;
    case 'identity':
      return facts.identities.some((uri) => condition.patterns.some((pattern) => covers(pattern, uri, facts.home)));
    case 'other-identity':
      return !rules.some(
        (rule) =>
          !hasCondition(rule, 'never') &&
          rule.conditions.some((other) => other.kind === 'identity' && holds(other, facts, rules)),
      );
    case 'validity':
      return condition.periods.some(
        ({ from, until }) => from.ms <= clockFor(from, facts) && clockFor(until, facts) <= until.ms,
      );
    default:
      return facts.states[condition.kind] === true;
  }
}

function withoutHeaders(uri: string): string {
  return uri.replace(/\?.*/, '');
}

function offeredMedia(request: SipRequest): string[] {
  const sdp = findBody(request, 'application/sdp')?.toString('latin1') ?? '';
  return sdp.toLowerCase().match(/(?<=^m=)\S+/gm) ?? [];
}

function covers({ id, domain, except }: IdentityPattern, uri: string, home: Home): boolean {
  if (id !== undefined) return isSameIdentity(id, uri, home);
  if (domain !== undefined && !`.${parseSipUri(uri)?.host}`.endsWith(`.${domain}`)) return false;
  return !except?.some((exception) => covers(exception, uri, home));
}

const wallClocks = new Map<string, Intl.DateTimeFormat>();

function clockFor(time: RuleTime, { now, home: { timeZone } }: CallFacts): number {
  if (!time.isLocal || timeZone === 'UTC') return now;
  // Swedish dates are written as in ISO 8601.
  const clock =
    wallClocks.get(timeZone) ?? new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  wallClocks.set(timeZone, clock);
  return Date.parse(`${clock.format(now).replace(' ', 'T')}Z`);
}
