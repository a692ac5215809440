import type { Admission, Engine } from '../engine/engine.ts';
import type { Clock } from '../host/host.ts';

export interface Limits {
  readonly maxSessions: number;
  readonly maxSessionsPerSecond?: number;
  readonly maxSessionsPerSecondPerPeer?: number;
  readonly overloadAfterMs: number;
}

/** The gateway is behind while input waits longer than this. */
const BEHIND_MS = 100;
/** In overload, the most work that may wait ahead of a new session. */
const OVERLOADED_BACKLOG_MS = 10;
/** And ahead of one that completes earlier work, which refusing it would waste. */
const FOLLOW_UP_BACKLOG_MS = 250;
/** Overload goes on while more than this share of a period's sessions is refused. One pause refuses fewer. */
const OVERLOADED_SHARE = 0.1;
const PERIOD_MS = 1000;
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
  private behindSince: number | undefined = undefined;
  private overloadedUntil = 0;
  private period = { endsAt: 0, offered: 0, refused: 0 };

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

  admits(peer: string | undefined, isFollowUp: boolean): boolean {
    const cause = this.causeToRefuse(peer, isFollowUp);
    if (cause) this.refused[cause]++;
    return !cause;
  }

  private causeToRefuse(peer: string | undefined, isFollowUp: boolean): keyof LimitedAdmission['refused'] | undefined {
    if (this.engine.sessions.size >= this.limits.maxSessions) return 'sessions';
    const now = this.clock.now();
    if (this.isBacklogged(now, isFollowUp ? FOLLOW_UP_BACKLOG_MS : OVERLOADED_BACKLOG_MS)) return 'busy';
    if (peer !== undefined && this.rateOf(peer, now)?.take(now) === false) return 'peer_rate';
    return this.rate?.take(now) === false ? 'rate' : undefined;
  }

  private isBacklogged(now: number, boundInOverloadMs: number): boolean {
    const backlogMs = this.clock.backlogMs();
    if (now >= this.period.endsAt) this.nextPeriod(now);
    if (now >= this.overloadedUntil) {
      if (!this.hasStood(backlogMs, now)) return false;
      this.engine.log.warn({}, 'overloaded: new sessions are refused whenever work is waiting');
      this.overloadedUntil = now + 2 * PERIOD_MS;
      this.behindSince = undefined;
    }
    this.period.offered++;
    if (backlogMs <= boundInOverloadMs) return false;
    this.period.refused++;
    return true;
  }

  /** As in CoDel (RFC 8289), a burst or a pause may leave a long queue; only one that does not go away is overload. */
  private hasStood(backlogMs: number, now: number): boolean {
    this.behindSince = backlogMs > BEHIND_MS ? (this.behindSince ?? now) : undefined;
    return this.behindSince !== undefined && now - this.behindSince >= this.limits.overloadAfterMs;
  }

  private nextPeriod(now: number): void {
    const { endsAt, offered, refused } = this.period;
    if (refused > offered * OVERLOADED_SHARE)
      this.overloadedUntil = Math.max(this.overloadedUntil, endsAt + 1.5 * PERIOD_MS);
    this.period = { endsAt: now + PERIOD_MS, offered: 0, refused: 0 };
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
