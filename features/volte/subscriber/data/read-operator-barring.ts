import type { CallState, Rule } from '../../rules.ts';
import { childChoice, childFlag, documentRoot } from './xml-values.ts';

export const OPERATOR_TYPES = ['Type1', 'Type2', 'Type3', 'Type4'] as const;
export type OperatorType = (typeof OPERATOR_TYPES)[number];

export const PREMIUM_RATES = ['Information', 'Entertainment'] as const;
export type PremiumRate = (typeof PREMIUM_RATES)[number];

/** TS 24.315. */
export interface OperatorBarring {
  readonly outgoing: readonly Rule[];
  readonly incoming: readonly Rule[];
  readonly premiumRates: readonly PremiumRate[];
  readonly premiumRatesWhenRoaming: readonly PremiumRate[];
  /** The operator-specific rules that apply to the subscriber, in order. */
  readonly types: readonly OperatorType[];
}

/** A rule that bars a call of which all the states hold. */
export function barWhen(...states: CallState[]): Rule {
  return { id: 'operator', conditions: states.map((kind) => ({ kind })), allow: false };
}

const OUTGOING = { 0: barWhen(), 1: barWhen('international'), 2: barWhen('international-exHC'), 3: barWhen('roaming') };
const INCOMING = { 0: barWhen(), 1: barWhen('roaming') };

/** Throws `XmlError`. */
export function readOperatorBarring(xml: Buffer): OperatorBarring | undefined {
  const barring = documentRoot(xml, 'odbforimsorientedservices')?.child('OdbForImsMultimediaTelephonyServices');
  if (!barring) return undefined;
  const outgoing = childChoice(barring, 'OutgoingBarring', ['0', '1', '2', '3']);
  const incoming = childChoice(barring, 'IncomingBarring', ['0', '1']);
  const premium = barring.child('OutgoingPremiumRateBarring');
  return {
    outgoing: outgoing ? [OUTGOING[outgoing]] : [],
    incoming: incoming ? [INCOMING[incoming]] : [],
    premiumRates: PREMIUM_RATES.filter((rate) => childFlag(premium, `PremiumRateCommunications${rate}`)),
    premiumRatesWhenRoaming: PREMIUM_RATES.filter((rate) =>
      childFlag(premium, `PremiumRateCalls${rate}WhenRoamingOutsideHplmnCountry`),
    ),
    types: OPERATOR_TYPES.filter((type) => childFlag(barring.child('OperatorSpecificBarring'), type)),
  };
}
