import type { TestRun } from '../testing/results.ts';
import type { Changes } from './wire.ts';

export interface TryRequest {
  /** Laid over the files on disk, for this run only. */
  readonly changes: Changes;
  /** Only the tests of this file. */
  readonly file?: string;
  /** Only the tests whose name holds this text. */
  readonly filter?: string;
  /** Sent instead of running the tests. */
  readonly message?: TriedMessage;
}

export interface TriedMessage {
  readonly kind: 'call' | 'text';
  readonly from: string;
  readonly to: string;
  readonly text?: string;
  readonly headers?: Readonly<Record<string, string>>;
}

/** In a large run, later results come without their messages and traces: ask for such a test by itself. */
export type TryResponse = TestRun;

/** Totals since the gateway started. */
export interface TrafficResponse {
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly activeSessions: number;
  readonly plans: readonly PlanTraffic[];
  /** Those that have been run. */
  readonly features: readonly { readonly name: string; readonly counters: Readonly<Record<string, number>> }[];
}

export interface PlanTraffic {
  readonly sessionType: string;
  readonly plan: string;
  readonly ended: number;
  readonly failed: number;
}
