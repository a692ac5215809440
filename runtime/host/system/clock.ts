import type { Clock } from '../host.ts';
import { backlogMs } from './backlog.ts';
import { TimerQueue } from './timer-queue.ts';

const timers = new TimerQueue();

export const systemClock: Clock = {
  now: () => Date.now(),
  after: <Argument>(delayMs: number, callback: (argument: Argument) => void, argument?: Argument) =>
    timers.add(delayMs, callback, argument),
  backlogMs,
};
