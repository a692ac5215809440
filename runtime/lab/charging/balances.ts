import type { Avps } from '../../protocols/diameter/codec/avps.ts';
import type { DiameterMessage } from '../../protocols/diameter/codec/message.ts';
import { DiameterResult } from '../../protocols/diameter/dictionary/commands.ts';

export interface Tariff {
  readonly grantSeconds?: number;
  readonly validitySeconds?: number;
  readonly thresholdSeconds?: number;
  readonly lowBalance?: number;
}

/** What a Credit-Control-Request asks. */
export function readCreditRequest({ avps }: DiameterMessage) {
  const credit = avps.get('Multiple-Services-Credit-Control');
  const requested = credit?.get('Requested-Service-Unit');
  return {
    type: avps.get('Requested-Action') ?? avps.get('CC-Request-Type'),
    subscriber: avps.get('Subscription-Id')?.get('Subscription-Id-Data') ?? '',
    requested: Number(requested?.get('CC-Time') ?? requested?.get('CC-Service-Specific-Units') ?? 0),
    used: credit?.get('Used-Service-Unit')?.get('CC-Time'),
    reason: credit?.get('Reporting-Reason'),
  };
}

/** The books of the simulated charging server. A message costs one unit, and so does a second. */
export class Balances {
  readonly totals = { debits: 0, refunds: 0, usedSeconds: 0 };
  /** By Session-Id. */
  readonly reservations = new Map<string, { subscriber: string; seconds: number; request: DiameterMessage }>();
  readonly spent = new Map<string, number>();

  constructor(private readonly openingBalanceOf: (subscriber: string) => number) {}

  balanceOf(subscriber: string): number {
    return this.openingBalanceOf(subscriber) - (this.spent.get(subscriber) ?? 0);
  }

  charge(request: DiameterMessage, tariff: Tariff): Avps {
    const { type, subscriber, requested, used = 0 } = readCreditRequest(request);
    const sessionId = request.sessionId ?? '';
    const isKnown = this.reservations.delete(sessionId);
    if (!isKnown && (type === 'UPDATE_REQUEST' || type === 'TERMINATION_REQUEST'))
      return { 'Result-Code': DiameterResult.UnknownSessionId };
    this.spend(subscriber, used);
    this.totals.usedSeconds += used;
    const available = this.availableTo(subscriber);
    const success = { 'Result-Code': DiameterResult.Success };
    const refusal = { 'Result-Code': DiameterResult.CreditLimitReached };
    if (type === 'TERMINATION_REQUEST') return success;

    if (type === 'DIRECT_DEBITING' || type === 'REFUND_ACCOUNT') {
      const isDebit = type === 'DIRECT_DEBITING';
      if (isDebit && available < requested) return refusal;
      this.spend(subscriber, isDebit ? requested : -requested);
      this.totals[isDebit ? 'debits' : 'refunds']++;
      return {
        ...success,
        'Multiple-Services-Credit-Control': {
          'Granted-Service-Unit': { 'CC-Service-Specific-Units': requested },
          ...success,
        },
      };
    }

    const seconds = Math.max(0, Math.min(tariff.grantSeconds ?? requested, available));
    if (seconds > 0 || isKnown) this.reservations.set(sessionId, { subscriber, seconds, request });
    if (seconds === 0) return refusal;
    return {
      ...success,
      'Multiple-Services-Credit-Control': {
        'Granted-Service-Unit': { 'CC-Time': seconds },
        'Validity-Time': tariff.validitySeconds,
        ...success,
        'Final-Unit-Indication': seconds === available ? { 'Final-Unit-Action': 'TERMINATE' } : undefined,
        'Time-Quota-Threshold': tariff.thresholdSeconds,
      },
      'Low-Balance-Indication': available <= (tariff.lowBalance ?? 0) ? 'YES' : undefined,
    };
  }

  private availableTo(subscriber: string): number {
    const reserved = [...this.reservations.values()].filter((each) => each.subscriber === subscriber);
    return reserved.reduce((left, { seconds }) => left - seconds, this.balanceOf(subscriber));
  }

  private spend(subscriber: string, units: number): void {
    this.spent.set(subscriber, (this.spent.get(subscriber) ?? 0) + units);
  }
}
