import type { Location } from '../../dsl/program.ts';
import { messageOf } from '../host/errors.ts';
import { Mistake } from '../lab/checks.ts';
import { CoverageTally } from './coverage.ts';
import type { TestFailure, TestProblem, TestResult, TestRun } from './results.ts';
import { type Scenario, Scenarios, type TestedProject } from './scenario.ts';
import { Simulation } from './simulation.ts';
import { isExpectation, parseStep, type Step } from './steps.ts';
import { readTests, type WrittenStep, type WrittenTest } from './test-file.ts';
import { Unmet } from './unmet.ts';

export interface TestOptions {
  /** Only the tests whose name holds this text, in any case. */
  readonly filter?: string | undefined;
  /** Only these test files, by their path in the project. */
  readonly files?: readonly string[] | undefined;
  /** Keep the traces of tests that pass, too. */
  readonly traces?: boolean | undefined;
  /** Whether a session may outlive the last step: for trying a message out. */
  readonly exploring?: boolean | undefined;
}

interface CheckedTest extends WrittenTest {
  readonly scenario: Scenario;
  readonly steps: readonly (WrittenStep & { readonly step: Step })[];
}

/** Runs the `*.test.yaml` among the project's files. */
export async function runTests(project: TestedProject, options: TestOptions = {}): Promise<TestRun> {
  const { tests, problems } = checkTests(project, options);
  const tally = new CoverageTally();
  const results: TestResult[] = [];
  for (const test of tests) results.push(await runTest(test, tally, options));
  const { sites } = project.compiled.link({ feature: () => () => 0, predicate: () => () => false });
  return { problems, results, coverage: tally.of(sites) };
}

/** Finds every mistake that shows without running a test. */
export function checkTests(project: TestedProject, { filter = '', files, exploring }: TestOptions = {}) {
  const { tests: written, problems } = readTests(project.files, (file) => files?.includes(file) ?? true);
  const scenarios = new Scenarios(project);
  const tests: CheckedTest[] = [];
  for (const test of written.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()))) {
    let place: Pick<WrittenTest, 'locate'> = test;
    try {
      const scenario = scenarios.of(test.setup);
      const steps = test.steps.map((one) => {
        place = one;
        return { step: parseStep(one.text, one.details, scenario), ...one };
      });
      if (exploring || steps.some(({ step }) => isExpectation(step))) tests.push({ ...test, scenario, steps });
      else
        problems.push({
          message: 'this test expects nothing; add a "receives" or an "expect" step',
          location: test.location,
        });
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      problems.push({ message: error.message, location: place.locate(error.path, error.atKey) });
    }
  }
  return { tests, problems: withoutRepeats(problems) };
}

/** A mistake in defaults, or in a test with cases, is found once for each test. */
function withoutRepeats(problems: readonly TestProblem[]): TestProblem[] {
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}

async function runTest(test: CheckedTest, tally: CoverageTally, options: TestOptions): Promise<TestResult> {
  const startedAt = performance.now();
  const simulation = new Simulation(test.scenario);
  let place: Pick<WrittenTest, 'locate'> | undefined;
  let failure: TestFailure | undefined;
  try {
    await simulation.start(tally);
    for (const one of test.steps) {
      place = one;
      await simulation.perform(one.step);
    }
    place = undefined;
    if (!options.exploring) simulation.checkAllEnded();
  } catch (error) {
    const isPlaced = error instanceof Mistake;
    const location = isPlaced ? (place ?? test).locate(error.path, error.atKey) : place?.locate([], true);
    failure = failureOf(error, location ?? test.location);
  }
  const isShown = failure !== undefined || options.traces;
  const messages = isShown ? simulation.messages : [];
  const traces = isShown ? simulation.traces : [];
  await simulation.stop().catch((error) => {
    failure ??= failureOf(error, test.location);
  });
  return {
    name: test.name,
    location: test.location,
    failure,
    durationMs: performance.now() - startedAt,
    messages,
    traces,
  };
}

function failureOf(error: unknown, location: Location): TestFailure {
  if (error instanceof Unmet) return { message: error.message, differences: error.differences, location };
  const isFault = error instanceof TypeError;
  return { message: (isFault && error.stack) || messageOf(error), differences: [], location };
}
