import type { CanaryPolicy, CanaryStatus } from '../../admin/cluster-wire.ts';
import { plural, UsageError } from '../command.ts';

export interface CanaryOptions {
  readonly canary?: string;
  readonly canaryNumbers?: readonly string[];
  readonly canaryThreshold?: string;
  readonly canaryMinFailures?: string;
}

/** The canary that the options of `deploy` ask for, if any. */
export function canaryPolicyOf(options: CanaryOptions): Partial<CanaryPolicy> | undefined {
  const { canary, canaryNumbers = [], canaryThreshold, canaryMinFailures } = options;
  const percent = percentOf('--canary', canary);
  const numbers = canaryNumbers.flatMap((list) => list.split(',')).map(numberOf);
  if (!percent && numbers.length === 0) {
    if ((canary ?? canaryThreshold ?? canaryMinFailures) === undefined) return undefined;
    throw new UsageError('a canary needs --canary with a share above 0, or --canary-numbers');
  }
  if (canaryMinFailures !== undefined && !/^[1-9]\d*$/.test(canaryMinFailures)) {
    throw new UsageError(`--canary-min-failures takes a whole number from 1 up, not "${canaryMinFailures}"`);
  }
  const minFailures = canaryMinFailures === undefined ? undefined : Number(canaryMinFailures);
  return { percent, numbers, thresholdPercent: percentOf('--canary-threshold', canaryThreshold), minFailures };
}

export function audienceOf({ percent, numbers = [] }: Partial<CanaryPolicy>): string {
  const groups = [percent && `${percent}% of subscribers`, numbers.length && plural(numbers.length, 'number')];
  return groups.filter(Boolean).join(' and ');
}

export function describeCanary(canary: CanaryStatus): string[] {
  const { revision, state, reason, startedAt, sessions, thresholdPercent, minFailures } = canary;
  if (state !== 'running') return [`${revision} was ${state}${reason ? `: ${reason}` : ''}`];
  const failures = ({ started, failed }: typeof sessions.live) =>
    `${failed} of ${plural(started, 'session')} failed (${((100 * failed) / Math.max(started, 1)).toFixed(1)}%)`;
  return [
    `${revision} for ${audienceOf(canary)}, since ${startedAt}`,
    `on the canary: ${failures(sessions.canary)}`,
    `on the live revision: ${failures(sessions.live)}`,
    `it is withdrawn if it is more than ${thresholdPercent} points worse, after ${plural(minFailures, 'failure')}`,
  ];
}

function percentOf(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const percent = /^\d*\.?\d+%?$/.test(text) ? Number.parseFloat(text) : Number.NaN;
  if (percent <= 100) return percent;
  throw new UsageError(`${flag} takes a percentage from 0 to 100, not "${text}"`);
}

function numberOf(text: string): string {
  const digits = text.replace(/[\s().-]/g, '');
  if (/^\+?\d+$/.test(digits)) return digits;
  throw new UsageError(`--canary-numbers takes phone numbers with commas between them, not "${text}"`);
}
