import { performance } from 'node:perf_hooks';
import type { Timer } from '../host.ts';

/** Node fires a longer time-out at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;
const NEVER = Number.POSITIVE_INFINITY;

class QueuedTimer implements Timer {
  /** Its place in the heap, or -1 once it has fired or been cancelled. */
  position = -1;

  constructor(
    private readonly queue: TimerQueue,
    readonly dueAt: number,
    readonly callback: (argument: never) => void,
    readonly argument: unknown,
  ) {}

  cancel(): void {
    if (this.position >= 0) this.queue.remove(this);
  }
}

/**
 * A binary heap of timers behind one of Node's. Nearly every timer is cancelled within a millisecond, and that does
 * not touch Node's: it goes off, finds nothing due, and is set for the next.
 */
export class TimerQueue {
  private readonly heap: (QueuedTimer | undefined)[] = [];
  private size = 0;
  private alarm: NodeJS.Timeout | undefined = undefined;
  private alarmAt = NEVER;

  add(delayMs: number, callback: (argument: never) => void, argument: unknown): Timer {
    const timer = new QueuedTimer(this, performance.now() + Math.max(0, delayMs || 0), callback, argument);
    this.settle(timer, this.size++);
    if (timer.dueAt < this.alarmAt) this.setAlarm(timer.dueAt);
    else if (this.size === 1) this.alarm?.ref();
    return timer;
  }

  remove(timer: QueuedTimer): void {
    const last = this.heap[--this.size] as QueuedTimer;
    this.heap[this.size] = undefined;
    if (last !== timer) this.settle(last, timer.position);
    timer.position = -1;
    if (this.size === 0) this.alarm?.unref();
  }

  private setAlarm(dueAt: number): void {
    clearTimeout(this.alarm);
    this.alarmAt = dueAt;
    this.alarm = setTimeout(() => this.ring(), Math.min(Math.ceil(dueAt - performance.now()), LONGEST_DELAY_MS));
  }

  /** A timer that is added meanwhile waits for the next turn of the event loop, and one that throws stops no other. */
  private ring(): void {
    const now = performance.now();
    try {
      for (let next = this.heap[0]; next && next.dueAt < now; next = this.heap[0]) {
        this.remove(next);
        next.callback(next.argument as never);
      }
    } finally {
      this.alarmAt = NEVER;
      if (this.heap[0]) this.setAlarm(this.heap[0].dueAt);
    }
  }

  /** Puts `timer` in the gap at `position`, and moves it up or down until the heap is in order. */
  private settle(timer: QueuedTimer, position: number): void {
    const { heap } = this;
    for (let gap = position; ; ) {
      const parent = gap > 0 ? heap[(gap - 1) >> 1] : undefined;
      const other = parent && parent.dueAt > timer.dueAt ? parent : this.childDueBefore(gap, timer.dueAt);
      const moved = other ?? timer;
      const vacated = moved.position;
      heap[gap] = moved;
      moved.position = gap;
      if (!other) return;
      gap = vacated;
    }
  }

  private childDueBefore(position: number, dueAt: number): QueuedTimer | undefined {
    const first = 2 * position + 1;
    if (first >= this.size) return undefined;
    const left = this.heap[first] as QueuedTimer;
    const right = first + 1 < this.size ? (this.heap[first + 1] as QueuedTimer) : left;
    const earlier = right.dueAt < left.dueAt ? right : left;
    return earlier.dueAt < dueAt ? earlier : undefined;
  }
}
