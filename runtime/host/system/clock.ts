import { performance } from 'node:perf_hooks';
import type { Clock } from '../host.ts';
import { TimerQueue } from './timer-queue.ts';

const IDLE_SAMPLE_MS = 1;

const timers = new TimerQueue();
let sampledAt = 0;
let idleTotal = -1;
let busySince = 0;

export const systemClock: Clock = {
  now: () => Date.now(),
  after: <Argument>(delayMs: number, callback: (argument: Argument) => void, argument?: Argument) =>
    timers.add(delayMs, callback, argument),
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
