import type { FeatureCall, Site } from '../../dsl/program.ts';
import type { SessionEvent } from '../api/events.ts';
import type { LiveSession } from '../engine/live-session.ts';
import { Recorder } from '../tracing/recorder.ts';
import type { CoverageTally } from './coverage.ts';

/** Under virtual time, a session that keeps itself busy would never let the step end. */
export const MAX_EVENTS_PER_STEP = 10_000;

/** What all the sessions of one test add to. */
export interface Observations {
  readonly ran: Set<string>;
  readonly coverage: CoverageTally | undefined;
  eventsInStep: number;
}

export class TestObserver extends Recorder {
  constructor(
    private readonly observed: LiveSession,
    private readonly seen: Observations,
  ) {
    super(observed, true);
  }

  override eventStarted(event: SessionEvent): void {
    super.eventStarted(event);
    if (++this.seen.eventsInStep <= MAX_EVENTS_PER_STEP) return;
    this.observed.engine.refusal = 'draining';
    this.observed.end({ status: 500, failed: true });
  }

  override statement(site: Site): void {
    this.seen.coverage?.count(site);
    super.statement(site);
  }

  override condition(site: Site, value: boolean): void {
    this.seen.coverage?.count(site, value);
    super.condition(site, value);
  }

  override featureStarted(call: FeatureCall): void {
    this.seen.ran.add(call.feature);
    super.featureStarted(call);
  }
}
