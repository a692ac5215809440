import type { Admission, Engine } from '../engine/engine.ts';
import type { Clock } from '../host/host.ts';

export interface Limits {
  readonly maxSessions: number;
  readonly maxSessionsPerSecond?: number;
  readonly maxSessionsPerSecondPerPeer?: number;
  readonly overloadAfterMs: number;
}

/** In overload, the most work that may wait ahead of a new session. */
const OVERLOADED_BACKLOG_MS = 25;
const OVERLOAD_ENDS_AFTER_MS = 2000;
const MAX_TRACKED_PEERS = 10_000;

/** A token bucket that holds a quarter of a second's worth. */
class RateLimit {
  private readonly capacity: number;
  private tokens: number;

  constructor(
    private readonly perSecond: number,
    private filledAt: number,
  ) {
    this.capacity = this.tokens = Math.max(1, perSecond / 4);
  }

  take(now: number): boolean {
    this.tokens = Math.min(this.capacity, this.tokens + (Math.max(0, now - this.filledAt) * this.perSecond) / 1000);
    this.filledAt = now;
    if (this.tokens < 1) return false;
    this.tokens--;
    return true;
  }
}

/** Turns new sessions away early, while that is cheap, so that those in progress finish. */
export class LimitedAdmission implements Admission {
  readonly refused = { sessions: 0, busy: 0, peer_rate: 0, rate: 0 };
  private readonly clock: Clock;
  private readonly rate: RateLimit | undefined;
  private readonly peerRates = new Map<string, RateLimit>();
  private overloadedUntil = 0;

  constructor(
    private readonly engine: Engine,
    private readonly limits: Limits,
  ) {
    this.clock = engine.host.clock;
    const { maxSessionsPerSecond } = limits;
    this.rate = maxSessionsPerSecond ? new RateLimit(maxSessionsPerSecond, this.clock.now()) : undefined;
  }

  get isOverloaded(): boolean {
    return this.clock.now() < this.overloadedUntil;
  }

  admits(peer: string | undefined): boolean {
    const cause = this.causeToRefuse(peer);
    if (cause) this.refused[cause]++;
    return !cause;
  }

  private causeToRefuse(peer: string | undefined): keyof LimitedAdmission['refused'] | undefined {
    if (this.engine.sessions.size >= this.limits.maxSessions) return 'sessions';
    const now = this.clock.now();
    if (this.isBacklogged(now)) return 'busy';
    if (peer !== undefined && this.rateOf(peer, now)?.take(now) === false) return 'peer_rate';
    return this.rate?.take(now) === false ? 'rate' : undefined;
  }

  /**
   * The queue that matters is in the kernel, where it cannot be measured; but a process that has not been idle has not
   * emptied it. As in CoDel, a burst may last long, and only a standing queue makes the bound tight.
   */
  private isBacklogged(now: number): boolean {
    const wasOverloaded = now < this.overloadedUntil;
    if (this.clock.busyForMs() <= (wasOverloaded ? OVERLOADED_BACKLOG_MS : this.limits.overloadAfterMs)) return false;
    if (!wasOverloaded) this.engine.log.warn({}, 'overloaded: new sessions are refused whenever work is waiting');
    this.overloadedUntil = now + OVERLOAD_ENDS_AFTER_MS;
    return true;
  }

  private rateOf(peer: string, now: number): RateLimit | undefined {
    const perSecond = this.limits.maxSessionsPerSecondPerPeer;
    if (!perSecond) return undefined;
    let rate = this.peerRates.get(peer);
    if (!rate) {
      if (this.peerRates.size >= MAX_TRACKED_PEERS) this.peerRates.clear();
      rate = new RateLimit(perSecond, now);
      this.peerRates.set(peer, rate);
    }
    return rate;
  }
}
