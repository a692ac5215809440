import { performance } from 'node:perf_hooks';

const SAMPLE_MS = 1;

export interface Queue {
  /** When the input that has waited longest may have come, by `performance.now()`. */
  readonly waitingSince: number;
}

/** Input that has been read and not yet handled. */
export const queuesInUse = new Set<Queue>();

let sampledAt = 0;
let idleTotal = -1;
let turn = -1;
let turnSeenAt = 0;
let previousTurnAt = 0;

/** Each turn of the event loop empties the connections, so what it reads from them came during the turn before. */
export function backlogMs(): number {
  const now = performance.now();
  if (now - sampledAt >= SAMPLE_MS) sampleEventLoop(now);
  let since = previousTurnAt;
  if (queuesInUse.size > 0) for (const queue of queuesInUse) since = Math.min(since, queue.waitingSince);
  return now - since;
}

function sampleEventLoop(now: number): void {
  sampledAt = now;
  const { idleTime, uvMetricsInfo } = performance.nodeTiming;
  const turns = uvMetricsInfo.loopCount - turn;
  if (turns === 0) return;
  // libuv adds to the idle time only when it has found nothing to do.
  previousTurnAt = idleTime === idleTotal ? now - (now - turnSeenAt) / turns : now;
  idleTotal = idleTime;
  turn += turns;
  turnSeenAt = now;
}
