import { performance } from 'node:perf_hooks';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { TimerQueue } from '../../../runtime/host/system/timer-queue.ts';

beforeEach(() => {
  vi.useFakeTimers({ now: 0 });
  let readings = 0;
  // As on a real clock, no two readings are the same.
  vi.spyOn(performance, 'now').mockImplementation(() => Date.now() + ++readings * 1e-7);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test('timers fire once, in order and on time, whichever of them are cancelled', () => {
  const timer = fc.record({ delay: fc.nat(50), isCancelled: fc.boolean() });
  const firesInOrder = fc.property(fc.array(timer, { size: 'large', maxLength: 200 }), (timers) => {
    const [queue, fired, start] = [new TimerQueue(), [], Date.now()];
    const added = timers.map(({ delay }, id) => queue.add(delay, () => fired.push({ id, at: Date.now() - start }), 0));
    for (const [id, { isCancelled }] of timers.entries()) if (isCancelled) added[id].cancel();
    vi.advanceTimersByTime(100);
    const kept = [...timers.keys()].filter((id) => !timers[id].isCancelled);
    expect(fired.map(({ id }) => id)).toEqual(kept.sort((a, b) => timers[a].delay - timers[b].delay));
    expect(fired.filter(({ id, at }) => at < timers[id].delay || at > timers[id].delay + 1)).toEqual([]);
  });
  fc.assert(firesInOrder, { seed: 1 });
});

test('a timer that throws stops no other, and cancelling a finished one changes nothing', () => {
  const [queue, fired] = [new TimerQueue(), vi.fn()];
  const faulty = queue.add(5, () => JSON.parse('{'), 0);
  queue.add(5, fired, 'second');
  expect(() => vi.advanceTimersByTime(5)).toThrow(SyntaxError);
  faulty.cancel();
  vi.advanceTimersByTime(2);
  expect(fired.mock.calls).toEqual([['second']]);
});

test('a delay that is too long for Node is waited out', () => {
  const fired = vi.fn();
  new TimerQueue().add(2 ** 32, fired, 0);
  vi.advanceTimersByTime(2 ** 32 - 1);
  expect(fired).not.toHaveBeenCalled();
  vi.advanceTimersByTime(2);
  expect(fired).toHaveBeenCalledOnce();
});

test('only a timer that waits keeps the process alive', () => {
  const setAlarm = vi.spyOn(globalThis, 'setTimeout');
  const queue = new TimerQueue();
  queue.add(100, vi.fn(), 0).cancel();
  const alarm = setAlarm.mock.results[0].value;
  expect(alarm.hasRef()).toBe(false);
  queue.add(200, vi.fn(), 0);
  expect(alarm.hasRef()).toBe(true);
});
