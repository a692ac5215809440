import { type CallFacts, matchingRules } from '../../rules.ts';
import { inForce, type RuleService } from '../../services.ts';
import type { OperatorBarring } from '../data/read-operator-barring.ts';
import type { OperatorRule, OperatorRules } from './operator-rules.ts';
import type { Classes, Classification } from './prefix-barring.ts';
import { verdictOf } from './verdict.ts';

export interface Decision {
  readonly verdict: 'allow' | 'bar';
  readonly by: 'prefix' | 'operator' | 'user';
  readonly classification?: Classification | undefined;
  /** The operator-specific rule that decided, which may retarget the call. */
  readonly operatorRule?: OperatorRule | undefined;
}

export interface OutgoingCall {
  readonly target: string;
  readonly facts: CallFacts;
  readonly classes: Classes['byTreatment'];
  readonly operatorRules: OperatorRules;
  readonly odb: OperatorBarring | undefined;
  readonly ocb: RuleService | undefined;
}

/** The order of precedence. */
export function decideOutgoing(call: OutgoingCall): Decision | undefined {
  const specific = byOperatorSpecificRules(call);
  return (
    byPrefix('allow', call.classes.get('OperatorAllow')) ??
    specific.find(({ verdict }) => verdict === 'allow') ??
    byPrefix('bar', call.classes.get('OperatorBar')) ??
    specific[0] ??
    byPremiumRate(call) ??
    decision(verdictOf(matchingRules(call.odb?.outgoing ?? [], call.facts)), 'operator') ??
    (inForce(call.ocb) ? decision(verdictOf(matchingRules(call.ocb.rules, call.facts)), 'user') : undefined)
  );
}

function decision(verdict: Decision['verdict'] | undefined, by: Decision['by']): Decision | undefined {
  return verdict && { verdict, by };
}

function byPrefix(verdict: Decision['verdict'], classification: Classification | undefined): Decision | undefined {
  return classification && { verdict, by: 'prefix', classification };
}

function byOperatorSpecificRules({ odb, operatorRules, classes, facts }: OutgoingCall): Decision[] {
  return (odb?.types ?? []).flatMap((type): Decision | [] => {
    const operatorRule = operatorRules.get(type);
    const classification = classes.get(`OSB${type}`);
    const rules = operatorRule?.rules ?? [];
    // A prefix stands in for the rule's conditions.
    const verdict = verdictOf(classification ? rules : matchingRules(rules, facts));
    return verdict ? { verdict, by: classification ? 'prefix' : 'operator', classification, operatorRule } : [];
  });
}

function byPremiumRate({ odb, classes, facts, target }: OutgoingCall): Decision | undefined {
  if (!odb) return undefined;
  const barred = facts.states.roaming ? [...odb.premiumRates, ...odb.premiumRatesWhenRoaming] : odb.premiumRates;
  const marked = /;premium-rate=(\w+)/i.exec(target)?.[1]?.toLowerCase();
  return (
    byPrefix('bar', barred.map((rate) => classes.get(`PremiumRate${rate}`)).find(Boolean)) ??
    (barred.some((rate) => rate.toLowerCase() === marked) ? decision('bar', 'operator') : undefined)
  );
}
