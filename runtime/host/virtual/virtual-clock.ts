import { setImmediate as promisesSettled } from 'node:timers/promises';
import type { Clock, Timer } from '../host.ts';

interface Scheduled {
  readonly dueAt: number;
  readonly fire: () => void;
}

export class VirtualClock implements Clock {
  /** Latest first, so that the next one due comes off the end. */
  private readonly scheduled: Scheduled[] = [];

  constructor(private time: number) {}

  get pendingTimers(): number {
    return this.scheduled.length;
  }

  /** When the next timer fires, if there is one. */
  get nextDueAt(): number | undefined {
    return this.scheduled.at(-1)?.dueAt;
  }

  now(): number {
    return this.time;
  }

  after<Argument>(delayMs: number, callback: (argument: Argument) => void, argument?: Argument): Timer {
    const entry = { dueAt: this.time + Math.max(0, delayMs), fire: () => callback(argument as Argument) };
    this.scheduled.splice(this.firstDueBy(entry.dueAt), 0, entry);
    return {
      cancel: () => {
        const index = this.scheduled.indexOf(entry, this.firstDueBy(entry.dueAt));
        if (index >= 0) this.scheduled.splice(index, 1);
      },
    };
  }

  backlogMs(): number {
    return 0;
  }

  /** Fires the timers that fall due, in order, and lets promises settle after each. */
  async advance(durationMs = 0): Promise<void> {
    const end = this.time + durationMs;
    await promisesSettled();
    for (let next = this.scheduled.at(-1); next && next.dueAt <= end; next = this.scheduled.at(-1)) {
      this.scheduled.pop();
      this.time = next.dueAt;
      next.fire();
      await promisesSettled();
    }
    this.time = end;
  }

  /** Lets time pass until `promise` settles. */
  async settle<Value>(promise: Promise<Value>, limitMs = 3_600_000): Promise<Value> {
    const deadline = this.time + limitMs;
    let settled = false;
    const done = () => {
      settled = true;
    };
    promise.then(done, done);
    await this.advance();
    while (!settled) {
      const dueAt = this.nextDueAt;
      if (dueAt === undefined || dueAt > deadline) throw new Error(`still waiting after ${limitMs} ms of virtual time`);
      await this.advance(dueAt - this.time);
    }
    return promise;
  }

  private firstDueBy(time: number): number {
    let low = 0;
    let high = this.scheduled.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.scheduled[middle]?.dueAt ?? 0) > time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
