export type { PeerMessage } from '../lab/peer-message.ts';
export type { Trace, TraceStep } from '../tracing/trace.ts';
export { openProject, type ProjectSource, type ProjectUnderTest, type SimulatedNetwork } from './harness.ts';
export type { Difference, SiteCoverage, TestFailure, TestProblem, TestResult, TestRun } from './results.ts';
export type { TestOptions } from './run-tests.ts';
export type { TestSetup } from './scenario.ts';
