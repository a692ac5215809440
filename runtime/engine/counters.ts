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

const NONE = {};
/** Every script test makes counters anew, and copying an object is far quicker than building one key by key. */
const outlines = new WeakMap<object, object>();

export function createCounters(own: object = NONE): FeatureCounters {
  if (!outlines.has(own)) outlines.set(own, { ...STANDARD_COUNTERS, ...own });
  const counters: Record<string, Tally> = { ...outlines.get(own) };
  for (const name in counters) counters[name] = new Tally();
  return counters as FeatureCounters;
}
