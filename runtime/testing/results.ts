import type { Location } from '../../dsl/program.ts';
import type { PeerMessage } from '../lab/peer-message.ts';
import type { Trace } from '../tracing/trace.ts';

/** Plain JSON, like all in this file. */
export interface TestRun {
  /** Mistakes in test files. A test with a mistake is not run. */
  readonly problems: readonly TestProblem[];
  readonly results: readonly TestResult[];
  readonly coverage: readonly SiteCoverage[];
}

export interface TestProblem {
  readonly message: string;
  readonly location: Location;
}

export interface TestResult {
  readonly name: string;
  readonly location: Location;
  /** Unset if it passed. A test stops at its first failure. */
  readonly failure?: TestFailure;
  /** Real time. */
  readonly durationMs: number;
  /** What the peers sent and received: the ladder. */
  readonly messages: readonly PeerMessage[];
  /** One for each session, if the test failed or traces were asked for. */
  readonly traces: readonly Trace[];
}

export interface TestFailure extends TestProblem {
  readonly differences: readonly Difference[];
}

export interface Difference {
  /** Such as `headers.Subject`; empty for the whole value. */
  readonly path: string;
  readonly expected: string;
  readonly actual: string;
}

export interface SiteCoverage {
  readonly location: Location;
  readonly text: string;
  /** How often the statement ran, or the condition was evaluated. */
  readonly hits: number;
  /** For a condition: how often it was true, and how often false. */
  readonly branches?: readonly [whenTrue: number, whenFalse: number];
}
