import type { Clock, Timer } from '../host.ts';

/** Node fires a longer time-out at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

class SystemTimer implements Timer {
  constructor(private readonly timeout: NodeJS.Timeout) {}

  cancel(): void {
    clearTimeout(this.timeout);
  }
}

export const systemClock: Clock = {
  now: () => Date.now(),
  after: <Argument>(delayMs: number, callback: (argument: Argument) => void, argument?: Argument) =>
    new SystemTimer(setTimeout(callback, Math.min(delayMs, LONGEST_DELAY_MS), argument as Argument)),
};
