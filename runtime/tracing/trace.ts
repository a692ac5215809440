import type { Location } from '../../dsl/program.ts';

/** What one session did. Plain JSON, as the admin API serves it. */
export interface Trace extends TraceSummary {
  readonly steps: readonly TraceStep[];
}

export interface TraceSummary {
  /** The session's. */
  readonly id: string;
  /** Milliseconds since 1970. */
  readonly startedAt: number;
  /** Unset while the session goes on. */
  readonly durationMs?: number;
  readonly revision: string;
  /** The selection key, as it last was. */
  readonly key: string;
  readonly callingNumber?: string;
  readonly calledNumber?: string;
  /** The summary of its first message. */
  readonly title: string;
  /** Why it ended, if by a critical failure. */
  readonly failure?: string;
  /** Whether message text was kept. */
  readonly withText: boolean;
  /** How many steps were left out because the trace was full. */
  readonly droppedSteps: number;
}

/** `atMs` counts from the start of the session. */
export type TraceStep = { readonly atMs: number } & (
  | MessageStep
  | { readonly kind: 'event'; readonly event: string; readonly leg?: string; readonly timer?: string }
  | { readonly kind: 'key'; readonly key: string }
  | {
      readonly kind: 'block';
      readonly point: string;
      readonly phase: string;
      readonly plan: string;
      readonly location: Location;
    }
  /** A `call` or a `return`. */
  | { readonly kind: 'statement'; readonly text: string; readonly location: Location }
  | { readonly kind: 'condition'; readonly text: string; readonly value: boolean; readonly location: Location }
  | FeatureStep
);

export interface MessageStep {
  readonly kind: 'message';
  readonly direction: 'in' | 'out';
  readonly protocol: string;
  readonly party: string;
  readonly summary: string;
  /** Text for SIP, else data. */
  readonly decoded?: unknown;
  readonly base64?: string;
  /** `address:port`. */
  readonly local?: string;
  readonly remote?: string;
  /** The next hop, if a script chose it. */
  readonly target?: string;
}

export type FeatureOutcome = 'succeeded' | 'warned' | 'cannotStart' | 'failed' | 'timedOut' | 'aborted' | 'pending';

/** It stands where the feature started, so the messages of its side queries follow it. */
export interface FeatureStep {
  readonly kind: 'feature';
  readonly name: string;
  readonly text: string;
  readonly location: Location;
  readonly outcome: FeatureOutcome;
  readonly detail?: string;
  readonly durationMs: number;
  readonly changes: readonly FieldChange[];
}

/** An unset value is null. */
export interface FieldChange {
  readonly field: string;
  readonly from: unknown;
  readonly to: unknown;
}

/** Which sessions a running gateway traces: those that meet every condition given. */
export interface TraceRule {
  /** The calling or called number; with a `*` at its end, a prefix. */
  readonly number?: string;
  /** A plan ID, or a selection key whose empty parts match anything. */
  readonly plan?: string;
  /** The share of sessions, above 0 and up to 1. */
  readonly sample?: number;
  /** Keep message text. */
  readonly withText?: boolean;
}

export interface ActiveTraceRule extends TraceRule {
  readonly id: number;
  /** Milliseconds since 1970. */
  readonly expiresAt?: number;
}

export interface TraceList {
  /** Oldest first, and those still in progress last. */
  readonly traces: readonly TraceSummary[];
  /** Pass it as `after` to get only the sessions that end from now on. */
  readonly cursor: number;
}

/** A trace as a script test. */
export interface SavedTest {
  /** The content of a `*.test.yaml`. */
  readonly text: string;
  /** By each subscriber's number, the one that stands for it in the test. */
  readonly standIns: Readonly<Record<string, string>>;
}
