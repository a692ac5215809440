import { performance } from 'node:perf_hooks';
import type { Clock, Timer } from '../host.ts';

/** Node fires a longer time-out at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;
const IDLE_SAMPLE_MS = 5;

class SystemTimer implements Timer {
  constructor(private readonly timeout: NodeJS.Timeout) {}

  cancel(): void {
    clearTimeout(this.timeout);
  }
}

let sampledAt = 0;
let idleTotal = -1;
let busySince = 0;

export const systemClock: Clock = {
  now: () => Date.now(),
  after: <Argument>(delayMs: number, callback: (argument: Argument) => void, argument?: Argument) =>
    new SystemTimer(setTimeout(callback, Math.min(delayMs, LONGEST_DELAY_MS), argument as Argument)),
  busyForMs() {
    const now = performance.now();
    if (now - sampledAt >= IDLE_SAMPLE_MS) {
      // libuv adds to this only when it has found nothing to do.
      const { idleTime } = performance.nodeTiming;
      if (idleTime !== idleTotal) busySince = now;
      idleTotal = idleTime;
      sampledAt = now;
    }
    return now - busySince;
  },
};
