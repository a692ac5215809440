import { performance } from 'node:perf_hooks';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { backlogMs, queuesInUse } from '../../../runtime/host/system/backlog.ts';

let now = 0;
const loop = { idleTime: 0, uvMetricsInfo: { loopCount: 0 } };

function backlogAfter({ workMs = 0, idleMs = 0, turns = 1 }) {
  now += workMs + idleMs;
  loop.idleTime += idleMs;
  loop.uvMetricsInfo.loopCount += turns;
  return backlogMs();
}

beforeEach(() => {
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  vi.spyOn(performance, 'nodeTiming', 'get').mockReturnValue(loop);
  backlogAfter({ idleMs: 1 });
});
afterEach(() => {
  vi.restoreAllMocks();
  queuesInUse.clear();
});

test('nothing waits after the process has been idle', () => {
  expect(backlogAfter({ workMs: 500, idleMs: 1 })).toBe(0);
});

test('input waits for the rest of this turn and the whole of the one before', () => {
  expect(backlogAfter({ workMs: 200, turns: 0 })).toBe(200);
  expect(backlogAfter({ workMs: 100 })).toBe(300);
  expect(backlogAfter({ workMs: 50, turns: 0 })).toBe(350);
});

test('a process that is never idle is not behind while its turns are short', () => {
  for (let turn = 0; turn < 1000; turn++) expect(backlogAfter({ workMs: 5 })).toBe(5);
  expect(backlogAfter({ workMs: 1000, turns: 500 })).toBe(2);
});

test('datagrams that were read ahead count too', () => {
  queuesInUse.add({ waitingSince: now - 70 }).add({ waitingSince: now - 20 });
  expect(backlogAfter({ workMs: 5 })).toBe(75);
});
