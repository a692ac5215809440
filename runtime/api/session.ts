import type { Family, Phase, Point } from '../../dsl/points.ts';
import type { KeyPart, SelectionKey } from '../../dsl/selection-key.ts';
import type { Random } from '../host/host.ts';
import type { SessionEvent } from './events.ts';
import type { Leg, ReleaseCause } from './leg.ts';

/** A call, a message or a dialogue, as a feature sees it. It handles one event at a time. */
export interface Session {
  readonly id: string;
  /** The revision that it started on, and keeps. */
  readonly revision: string;
  readonly family: Family;
  readonly point: Point;
  readonly phase: Phase;

  readonly key: SelectionKey;
  /** Counts from the next block that is looked up. */
  setKey(part: KeyPart, value: string): void;

  /** What is being handled. */
  readonly event: SessionEvent;

  /** Milliseconds since 1970. Use this rather than `Date`, so that the feature follows virtual time in tests. */
  now(): number;
  readonly startedAt: number;
  readonly random: Random;

  /** The legs that have not ended. */
  readonly legs: readonly Leg[];
  leg(name: string): Leg | undefined;

  /** Starts a timer, or starts it again. It arrives as a `timer` event at `ServiceTimer`. */
  startTimer(name: string, delayMs: number, options?: TimerOptions): void;
  cancelTimer(name: string): void;
  hasTimer(name: string): boolean;

  /** Asks for messages that other sessions hand over under `key`. False if another session has the key. */
  correlate(key: string): boolean;
  uncorrelate(key: string): void;
  /**
   * Moves the current event's leg, renamed, to the session that has `key`, where the event arrives as a request.
   * This session then ends. False if no session has the key.
   */
  handOver(key: string, legName: string): boolean;

  /** When the current point has finished: sends what is queued, releases every leg and ends the session. */
  end(cause?: ReleaseCause): void;
  /** Whether a feature or a critical failure has ended the session. */
  readonly ending: boolean;
  /** Why it ended, if by a critical failure. */
  readonly failure: string | undefined;
  /**
   * After a critical failure, what was queued is dropped and open requests get an error.
   * A feature that owes the peer more than that, such as an RP-ERROR after a 202, queues it in `handler`.
   */
  onCriticalFailure(handler: () => void): void;
}

export interface TimerOptions {
  /** With false, the session ends when its legs do, without waiting for this timer. */
  readonly keepsSessionAlive?: boolean;
}
