import { PHASES, type Phase, POINTS, type Point, type Trigger } from '../../dsl/points.ts';
import { type Block, BlockResult, type Outcome } from '../../dsl/program.ts';
import type { SessionEvent } from '../api/events.ts';
import type { FeatureRun } from './feature-run.ts';
import type { LiveSession } from './live-session.ts';

interface Posted {
  readonly event: SessionEvent;
  readonly trigger: Trigger | undefined;
}

const NO_POINTS: readonly Point[] = [];
const NO_EVENT: SessionEvent = { kind: 'none' };

/** Takes a session's events through their points and phases, one event at a time, pausing while a feature waits. */
export class EventLoop {
  event = NO_EVENT;
  private points = NO_POINTS;
  /** Counts phases from the event's first point. */
  private step = 0;
  private paused: Block<LiveSession> | undefined = undefined;
  private awaited: FeatureRun | undefined = undefined;
  private waiting: Posted[] | undefined = undefined;
  private busy = false;

  constructor(private readonly session: LiveSession) {}

  get point(): Point {
    return this.points[Math.floor(this.step / PHASES.length)] ?? (POINTS[0] as Point);
  }

  get phase(): Phase {
    return PHASES[this.step % PHASES.length] as Phase;
  }

  get isWaiting(): boolean {
    return this.awaited !== undefined;
  }

  post(event: SessionEvent, trigger: Trigger | undefined): void {
    if (this.busy) {
      this.waiting ??= [];
      this.waiting.push({ event, trigger });
    } else {
      this.busy = true;
      this.begin(event, trigger);
      this.proceed(BlockResult.Finished);
    }
  }

  /** Lets the session see whether it is over, unless an event in progress will do that anyway. */
  nudge(): void {
    if (!this.busy) this.post(NO_EVENT, undefined);
  }

  waitFor(run: FeatureRun): void {
    this.awaited = run;
  }

  resume(outcome: Outcome): void {
    const block = this.paused;
    if (!block) return;
    this.awaited = this.paused = undefined;
    this.proceed(this.execute(block, outcome));
  }

  /** Aborts the feature that waits, and skips what is left of its event. The end of a session is never cut short. */
  interrupt(): void {
    if (!this.awaited || this.point.role === 'end') return;
    const run = this.awaited;
    this.awaited = this.paused = this.session.continuation = undefined;
    run.interrupt();
    this.points = NO_POINTS;
    this.proceed(BlockResult.Finished);
  }

  private begin(event: SessionEvent, trigger: Trigger | undefined): void {
    this.event = event;
    this.step = 0;
    this.points = this.session.beginEvent(event, trigger) ?? NO_POINTS;
  }

  private proceed(lastResult: BlockResult): void {
    const { session } = this;
    for (let result = lastResult; result !== BlockResult.Paused; result = BlockResult.Finished) {
      if (!this.runBlocks()) return;
      session.finishEvent(this.event);
      const next = this.waiting?.shift() ?? session.closingEvent();
      if (!next) {
        this.event = NO_EVENT;
        this.busy = false;
        return;
      }
      this.begin(next.event, next.trigger);
    }
  }

  /** False if a block has paused. */
  private runBlocks(): boolean {
    const { session } = this;
    while (this.step < this.points.length * PHASES.length) {
      const phase = this.step % PHASES.length;
      if (phase === 0 && this.step > 0 && session.ending) break;
      const block = session.scope.blocks[this.point.index * PHASES.length + phase];
      if (!block) this.step++;
      else if (this.execute(block, undefined) === BlockResult.Paused) return false;
    }
    return true;
  }

  /** Runs the block, or resumes it with `outcome`, and moves to the next step unless it pauses. */
  private execute(block: Block<LiveSession>, outcome: Outcome | undefined): BlockResult {
    const { session } = this;
    let result: BlockResult;
    try {
      if (outcome === undefined) session.observer?.blockStarted(block);
      result = outcome === undefined ? block.run(session) : block.resume(session, outcome);
    } catch (error) {
      // Features are guarded one by one, so this is a plugin's predicate.
      session.failures.conditionFailed(block.location, error);
      result = BlockResult.CriticalFailure;
    }
    if (result === BlockResult.Paused) {
      this.paused = block;
      return result;
    }
    if (result !== BlockResult.Finished) {
      session.failCritically(block, result);
      if (this.point.role !== 'end') this.points = NO_POINTS;
    }
    this.step++;
    return result;
  }
}
