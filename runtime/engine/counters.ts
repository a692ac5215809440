import type { Counter } from '../api/feature.ts';

export const STANDARD_COUNTERS = {
  Started: 'The feature was run.',
  FailedToStart: 'It lacked a field, a setting or a service that it needs.',
  IssuedWarning: 'It finished with a warning.',
  FailedDuringExecution: 'It threw an error.',
  TimedOut: 'It did not finish in time.',
} as const;

export class Tally implements Counter {
  value = 0;

  increment(amount = 1): void {
    this.value += amount;
  }
}

export type FeatureCounters = Readonly<Record<keyof typeof STANDARD_COUNTERS, Tally> & Record<string, Tally>>;

export function createCounters(own: object = {}): FeatureCounters {
  const names = Object.keys({ ...STANDARD_COUNTERS, ...own });
  return Object.fromEntries(names.map((name) => [name, new Tally()])) as FeatureCounters;
}
