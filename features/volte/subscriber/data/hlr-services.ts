import type { TcapResultOf } from 'signalbox';
import type { CallState, Rule } from '../../rules.ts';
import type { Diversion, Services } from '../../services.ts';
import { barWhen, OPERATOR_TYPES, type OperatorBarring, PREMIUM_RATES } from './read-operator-barring.ts';
import { withoutAbsent } from './read-services.ts';

type Subscription = TcapResultOf<'anyTimeSubscriptionInterrogation'>;
type Forwarding = NonNullable<Subscription['callForwardingData']>['forwardingFeatureList'][number];

/** Bits of SS-Status and of the forwarding options (TS 29.002 §17.7.1). */
const ACTIVE = 0x01;
const QUIESCENT = 0x08;
const NOTIFY_CALLER = 0x20;
const FORWARDING_REASONS: readonly CallState[][] = [['not-reachable'], ['busy'], ['no-answer'], []];
/** The teleservice codes that cover telephony (TS 29.002 §17.7.9). */
const SPEECH = [0x00, 0x10, 0x11, 0x80];
const INTERNATIONAL_NUMBER = 1;
const ON = { active: true, operatorAuthorized: true };

const OUTGOING_BARRING = {
  allOgCallsBarred: barWhen(),
  internationalOgCallsBarred: barWhen('international'),
  internationalOgCallsNotToHplmnCountryBarred: barWhen('international-exHC'),
  roamingOutsidePlmnOgCallsBarred: barWhen('roaming'),
};
const INCOMING_BARRING = {
  allIcCallsBarred: barWhen(),
  roamingOutsidePlmnIcCallsBarred: barWhen('roaming'),
  roamingOutsidePlmnIcountryIcCallsBarred: barWhen('roaming', 'international-exHC'),
};

/** GSM's supplementary services, as their counterparts in IMS. */
export function servicesFromHlr(subscription: Subscription, conditionalForwarding: Subscription | undefined): Services {
  const { clipData, clirData, callWaitingData, callHoldData, odbInfo } = subscription;
  const barred: readonly string[] = odbInfo?.odbData.odbGeneralData ?? [];
  const barring = (rules: Record<string, Rule>) => ({
    ...ON,
    rules: barred.flatMap((category) => rules[category] ?? []),
  });
  const state = (active: boolean) => ({ ...ON, active });
  return withoutAbsent({
    oip: clipData && { ...state(isOperative(clipData)), override: clipData.overrideCategory === 'overrideEnabled' },
    oir: clirData && {
      ...state(isOperative(clirData)),
      mode: clirData.cliRestrictionOption === 'permanent' ? 'permanent' : 'temporary',
      restrictedByDefault: clirData.cliRestrictionOption !== 'temporaryDefaultAllowed',
    },
    tip: { ...ON, override: false },
    tir: { ...ON, mode: 'temporary', restrictedByDefault: false },
    icb: barring(INCOMING_BARRING),
    ocb: barring(OUTGOING_BARRING),
    cdiv: diversionOf(forwardingIn(subscription), forwardingIn(conditionalForwarding)),
    cw: callWaitingData && state(callWaitingData.cwFeatureList.some(appliesToCalls)),
    hold: callHoldData && state(isOperative(callHoldData)),
  });
}

/** The categories that no rule condition can express. */
export function operatorBarringFromHlr({ odbInfo }: Subscription): OperatorBarring | undefined {
  if (!odbInfo) return undefined;
  const categories: readonly string[] = [...odbInfo.odbData.odbGeneralData, ...(odbInfo.odbData.odbHplmnData ?? [])];
  return {
    outgoing: [],
    incoming: [],
    premiumRates: PREMIUM_RATES.filter((rate) => categories.includes(`premiumRate${rate}OgCallsBarred`)),
    premiumRatesWhenRoaming: [],
    types: OPERATOR_TYPES.filter((type) => categories.includes(type.toLowerCase())),
  };
}

function isOperative({ ssStatus }: { readonly ssStatus: number }): boolean {
  return (ssStatus & (ACTIVE | QUIESCENT)) === ACTIVE;
}

function appliesToCalls(feature: Pick<Forwarding, 'basicService' | 'ssStatus'>): boolean {
  return isOperative(feature) && (!feature.basicService || SPEECH.includes(feature.basicService.teleservice ?? -1));
}

function forwardingIn(subscription: Subscription | undefined): Forwarding[] {
  return subscription?.callForwardingData?.forwardingFeatureList.filter(appliesToCalls) ?? [];
}

function diversionOf(unconditional: Forwarding[], conditional: Forwarding[]): Diversion {
  const reasonOf = ({ forwardingOptions = 0 }: Forwarding) => FORWARDING_REASONS[(forwardingOptions >> 2) & 3] ?? [];
  const rules = [
    ...unconditional.flatMap((each) => forwardingRule(each, [])),
    ...conditional.flatMap((each) => forwardingRule(each, reasonOf(each))),
  ];
  const noReplySeconds = conditional.find((each) => each.noReplyConditionTime)?.noReplyConditionTime;
  return { ...ON, active: rules.length > 0, rules, noReplySeconds };
}

function forwardingRule(feature: Forwarding, states: CallState[]): Rule | [] {
  const number = feature.longForwardedToNumber ?? feature.forwardedToNumber;
  if (!number) return [];
  return {
    id: states[0] ?? 'unconditional',
    conditions: states.map((kind) => ({ kind })),
    allow: true,
    forwardTo: {
      target: `tel:${number.nature === INTERNATIONAL_NUMBER ? '+' : ''}${number.digits}`,
      notifyCaller: ((feature.forwardingOptions ?? 0) & NOTIFY_CALLER) !== 0,
      revealIdentityToCaller: true,
      revealServedUserIdentityToCaller: true,
      revealIdentityToTarget: true,
    },
  };
}
