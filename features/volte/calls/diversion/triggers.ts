import { addressUri, parseParameterised, type SipResponse } from 'signalbox';
import { type CallFacts, type CallState, type ForwardTo, hasCondition, matchingRules, type Rule } from '../../rules.ts';

export type DiversionType = 'CFU' | 'CFNL' | 'CFB' | 'CFNR' | 'CFNRc' | 'CD';

export interface Trigger {
  readonly type: DiversionType;
  /** The `cause` of the new Request-URI (TS 24.604 annex C). */
  readonly cause: number;
  /** The condition that a rule must name. */
  readonly state?: CallState;
}

export const UNCONDITIONAL: Trigger = { type: 'CFU', cause: 302 };
export const NOT_LOGGED_IN: Trigger = { type: 'CFNL', cause: 404, state: 'not-registered' };
export const NO_REPLY: Trigger = { type: 'CFNR', cause: 408, state: 'no-answer' };
const BUSY: Trigger = { type: 'CFB', cause: 486, state: 'busy' };
const NOT_REACHABLE: Trigger = { type: 'CFNRc', cause: 503, state: 'not-reachable' };
const IMMEDIATE_DEFLECTION: Trigger = { type: 'CD', cause: 480 };
const DEFLECTION_WHILE_ALERTING: Trigger = { type: 'CD', cause: 487 };

const Q850_NO_ANSWER = '19';

/** What a refusal says of the served user (TS 24.604 §4.5.2.6.3). */
export function triggerOf(
  refusal: SipResponse,
  hasRung: boolean,
  notReachable: readonly number[],
): Trigger | undefined {
  const { status } = refusal;
  if (status === 302) return hasRung ? DEFLECTION_WHILE_ALERTING : IMMEDIATE_DEFLECTION;
  if (status === 486 || status === 600) return BUSY;
  const saysNoAnswer = refusal
    .list('Reason')
    .map(parseParameterised)
    .some(({ value, parameters }) => value.toUpperCase() === 'Q.850' && parameters.get('cause') === Q850_NO_ANSWER);
  if (saysNoAnswer || (hasRung && (status === 408 || status === 480))) return NO_REPLY;
  return !hasRung && notReachable.includes(status) ? NOT_REACHABLE : undefined;
}

/** The first rule for this trigger decides, and one without a target means that the call is not diverted. */
export function destinationFor({ state }: Trigger, rules: readonly Rule[], facts: CallFacts): ForwardTo | undefined {
  const states = state ? { ...facts.states, [state]: true } : facts.states;
  const matching = matchingRules(rules, { ...facts, states });
  return matching.find((rule) => !state || hasCondition(rule, state))?.forwardTo;
}

export function deflectionTo(redirection: SipResponse): ForwardTo | undefined {
  const target = addressUri(redirection.first('Contact') ?? '')?.replace(/\?.*/, '');
  if (!target || !/^(?:sips?|tel):/i.test(target)) return undefined;
  return {
    target,
    notifyCaller: true,
    revealIdentityToCaller: true,
    revealServedUserIdentityToCaller: true,
    revealIdentityToTarget: true,
  };
}
