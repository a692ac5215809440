import type { TimerEvent } from '../api/events.ts';
import type { Clock, Timer } from '../host/host.ts';

interface Running {
  readonly event: TimerEvent;
  readonly timer: Timer;
  readonly keepsSessionAlive: boolean;
}

/** A session's named timers. One counts as running until its event is handled, so it can be cancelled up to then. */
export class SessionTimers {
  private readonly running = new Map<string, Running>();

  constructor(
    private readonly clock: Clock,
    private readonly fire: (event: TimerEvent) => void,
  ) {}

  get keepSessionAlive(): boolean {
    for (const { keepsSessionAlive } of this.running.values()) if (keepsSessionAlive) return true;
    return false;
  }

  get names(): string[] {
    return [...this.running.keys()];
  }

  has(name: string): boolean {
    return this.running.has(name);
  }

  start(name: string, delayMs: number, keepsSessionAlive: boolean): void {
    this.cancel(name);
    const event: TimerEvent = { kind: 'timer', name };
    this.running.set(name, { event, keepsSessionAlive, timer: this.clock.after(delayMs, this.fire, event) });
  }

  cancel(name: string): void {
    this.running.get(name)?.timer.cancel();
    this.running.delete(name);
  }

  cancelAll(): void {
    for (const name of this.running.keys()) this.cancel(name);
  }

  /** False if the timer was cancelled or started again while its event waited. */
  take(event: TimerEvent): boolean {
    return this.running.get(event.name)?.event === event && this.running.delete(event.name);
  }
}
