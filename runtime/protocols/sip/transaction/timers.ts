import type { Clock, Timer } from '../../../host/host.ts';

/** RFC 3261 §17.1.1.1 and table 4. */
export interface SipTimers {
  readonly t1Ms: number;
  readonly t2Ms: number;
}

export const DEFAULT_TIMERS: SipTimers = { t1Ms: 500, t2Ms: 4000 };

/** Timers B, F, H, J, L and M. */
export function transactionTimeoutMs({ t1Ms }: SipTimers): number {
  return 64 * t1Ms;
}

export interface Retransmittable {
  retransmit(): void;
  timedOut(): void;
}

/** Calls `retransmit` at doubling intervals until it is stopped, or until the time is up. One timer does both jobs. */
export class Retransmission {
  private timer: Timer | undefined = undefined;

  constructor(
    private readonly clock: Clock,
    private readonly subject: Retransmittable,
    private intervalMs: number,
    private readonly longestIntervalMs: number,
    private remainingMs: number,
  ) {
    this.schedule();
  }

  stop(): void {
    this.timer?.cancel();
  }

  private schedule(): void {
    const delayMs = Math.min(this.intervalMs, this.remainingMs);
    this.remainingMs -= delayMs;
    this.timer = this.clock.after(delayMs, Retransmission.fire, this);
  }

  private static fire(self: Retransmission): void {
    if (self.remainingMs <= 0) return self.subject.timedOut();
    self.intervalMs = Math.min(self.intervalMs * 2, self.longestIntervalMs);
    self.schedule();
    self.subject.retransmit();
  }
}
