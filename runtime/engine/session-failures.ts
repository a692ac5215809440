import { BlockResult, type FeatureCall, type Location, Outcome } from '../../dsl/program.ts';
import { messageOf } from '../host/errors.ts';
import type { LiveSession } from './live-session.ts';

const placeOf = ({ file, line }: Location) => `${file}:${line}`;

/** What has gone wrong in a session, in words and in the log. Most sessions never need one. */
export class SessionFailures {
  /** The cause of the critical failure, if there was one. */
  critical: string | undefined = undefined;
  private latest = '';

  constructor(private readonly session: LiveSession) {}

  featureFailed({ feature, site }: FeatureCall, outcome: Outcome, detail: string, error: unknown): void {
    const verb =
      outcome === Outcome.CannotStart ? 'cannot start' : outcome === Outcome.TimedOut ? 'timed out' : 'failed';
    this.latest = `${feature} ${verb}: ${detail}`;
    // Only a programming error is worth its stack.
    const stack = error instanceof TypeError || error instanceof ReferenceError ? error.stack : undefined;
    this.log('warn', feature, { at: placeOf(site.location), stack }, this.latest);
  }

  conditionFailed(block: Location, error: unknown): void {
    this.latest = `a condition in the block at ${placeOf(block)} failed: ${messageOf(error)}`;
  }

  blockFailed(block: Location, result: BlockResult): void {
    const loopLimit = `a loop in the block at ${placeOf(block)} passed ${this.session.maxLoopTurns} turns`;
    this.critical = result === BlockResult.LoopLimit ? loopLimit : this.latest;
    this.log('error', 'critical failure', { cause: this.critical }, 'a critical failure ended the session');
  }

  sendFailed(leg: string, cause: string): void {
    this.log('warn', 'sending', { leg, cause }, 'a queued message could not be sent');
  }

  handlerFailed(error: unknown): void {
    this.log('error', 'clean-up', { cause: messageOf(error) }, 'a clean-up handler failed');
  }

  private log(level: 'warn' | 'error', subject: string, details: object, message: string): void {
    const { engine, id } = this.session;
    if (engine.shouldLogFailureOf(subject)) engine.log[level]({ session: id, ...details }, message);
  }
}
