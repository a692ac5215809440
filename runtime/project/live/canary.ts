import type { CanaryCounts, CanaryPlan, CanaryState, CanaryStatus } from '../../admin/cluster-wire.ts';
import type { Engine, SessionStart } from '../../engine/engine.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import type { Revision } from '../../engine/revision.ts';
import type { Snapshot } from '../snapshot.ts';

const BUCKETS = 10_000;

export function sumOfCounts(parts: readonly CanaryCounts[]): CanaryCounts {
  const sum = (side: keyof CanaryCounts) => ({
    started: parts.reduce((total, part) => total + part[side].started, 0),
    failed: parts.reduce((total, part) => total + part[side].failed, 0),
  });
  return { live: sum('live'), canary: sum('canary') };
}

export function identityOf({ revision, startedAt }: CanaryPlan): string {
  return `${revision} ${startedAt}`;
}

/** A revision on trial beside the live one: who gets it, and how the two compare. */
export class Canary {
  readonly counts = { live: { started: 0, failed: 0 }, canary: { started: 0, failed: 0 } };
  /** What the other nodes of a cluster have counted. */
  elsewhere: readonly CanaryCounts[] = [];
  private readonly numbers: ReadonlySet<string | undefined>;
  private readonly buckets: number;
  private readonly since: number;
  /** The same on every node, and another for each revision, so that it is not always the same people who go first. */
  private readonly seed: number;

  constructor(
    readonly plan: CanaryPlan,
    readonly snapshot: Snapshot,
    readonly revision: Revision,
    /** The paths that promoting it changes. */
    readonly changed: readonly string[],
    private readonly engine: Engine,
  ) {
    this.numbers = new Set(plan.numbers);
    this.buckets = Math.ceil((plan.percent * BUCKETS) / 100);
    this.since = engine.host.clock.now();
    this.seed = Number.parseInt(plan.revision.slice(0, 8), 16);
  }

  choose(start: SessionStart): Revision | undefined {
    const isChosen = this.takes(start);
    (isChosen ? this.counts.canary : this.counts.live).started++;
    return isChosen ? this.revision : undefined;
  }

  noteFailure(session: LiveSession): void {
    if (session.activeRevision === this.revision) this.counts.canary.failed++;
    else if (session.startedAt >= this.since) this.counts.live.failed++;
  }

  /** Why it must be withdrawn, if it must. Shares are of sessions started, since a call that works is slow to end. */
  verdict(): string | undefined {
    const { live, canary } = sumOfCounts([this.counts, ...this.elsewhere]);
    const percent = ({ started, failed }: typeof live) => (100 * failed) / Math.max(started, 1);
    if (canary.failed < this.plan.minFailures) return undefined;
    if (percent(canary) - percent(live) <= this.plan.thresholdPercent) return undefined;
    return `${canary.failed} of its ${canary.started} sessions failed, against ${live.failed} of ${live.started} on the live revision`;
  }

  status(state: CanaryState = 'running'): CanaryStatus {
    return { ...this.plan, state, sessions: sumOfCounts([this.counts, ...this.elsewhere]) };
  }

  private takes({ callingNumber, calledNumber }: SessionStart): boolean {
    if (this.numbers.has(callingNumber) || this.numbers.has(calledNumber)) return true;
    const subscriber = callingNumber ?? calledNumber;
    // Sessions that name nobody, such as a ForwardSM to a correlation IMSI, must be tried too.
    const bucket = subscriber ? hashOf(subscriber, this.seed) % BUCKETS : this.engine.host.random.integer(BUCKETS);
    return bucket < this.buckets;
  }
}

/** FNV-1a, with a last mix so that neighbouring numbers land far apart. */
function hashOf(text: string, seed: number): number {
  let hash = seed;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}
