/** Who gets a canary, and when it is withdrawn. */
export interface CanaryPolicy {
  /** The share of subscribers. */
  readonly percent: number;
  /** Sessions from or to these numbers get it, whatever the share. */
  readonly numbers: readonly string[];
  /** By how many points its share of failed sessions may exceed the live revision's. */
  readonly thresholdPercent: number;
  /** It is never withdrawn for fewer failures than this. */
  readonly minFailures: number;
}

export interface CanaryPlan extends CanaryPolicy {
  readonly revision: string;
  readonly startedAt: string;
  readonly author?: string;
  readonly message?: string;
}

/** Sessions on each revision since the canary started. */
export type CanaryCounts = Readonly<Record<'live' | 'canary', { readonly started: number; readonly failed: number }>>;

/** It is superseded when another revision goes live, or another canary starts. */
export type CanaryState = 'running' | 'promoted' | 'withdrawn' | 'superseded';

export interface CanaryStatus extends CanaryPlan {
  readonly state: CanaryState;
  readonly reason?: string;
  /** Summed over the cluster. */
  readonly sessions: CanaryCounts;
}

export interface NodeStatus {
  readonly name: string;
  readonly id: number;
  readonly version: string;
  readonly revision: string;
  /** The revision that it runs as a canary. */
  readonly canary?: string;
  readonly activeSessions: number;
  readonly startedAt: string;
  /** When it last wrote this. */
  readonly seenAt: string;
  /** `silent`: it has stopped writing. `behind`: it does not run what the cluster has deployed. */
  readonly state: 'ready' | 'unready' | 'behind' | 'silent';
  /** Why it is not ready or is behind, and whatever else needs an operator. */
  readonly problems: readonly string[];
}

export interface PromoteRequest {
  /** The canary that the caller means; any other is refused. */
  readonly revision?: string;
  readonly message?: string;
}
