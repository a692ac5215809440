import { resolve } from 'node:path';
import type { Diagnostic } from '../../dsl/diagnostic.ts';
import { assemble } from '../../dsl/link/assemble.ts';
import { Compiler } from '../../dsl/project.ts';
import { Plugins } from '../engine/plugins.ts';
import type { PeerMessage } from '../lab/peer-message.ts';
import { BUILT_IN_PLUGIN, loadPlugin } from '../project/load-plugin.ts';
import { isValid, loadProject } from '../project/load-project.ts';
import { loadSetup } from '../project/setup.ts';
import type { Trace } from '../tracing/trace.ts';
import { failureLines } from './report.ts';
import type { TestRun } from './results.ts';
import { runTests, type TestOptions } from './run-tests.ts';
import { Scenarios, type TestedProject, type TestSetup } from './scenario.ts';
import { Simulation } from './simulation.ts';
import { parseStep } from './steps.ts';
import { Unmet } from './unmet.ts';

/** A project that is in no folder. */
export interface ProjectSource {
  /** By path: scripts, settings, lists, tests, and `signalbox.yaml` if its defaults will not do. */
  readonly files: Readonly<Record<string, string>>;
  /** Loaded modules, or any objects that hold features. The built-in features are always there. */
  readonly plugins?: readonly object[];
}

export interface ProjectUnderTest {
  /** Runs `play` against a fresh gateway. It rejects if a step fails, or if a session or timer is left behind. */
  simulate(setup: TestSetup, play: (network: SimulatedNetwork) => Promise<void>): Promise<void>;
  /** Runs the project's `*.test.yaml`. */
  runTests(options?: TestOptions): Promise<TestRun>;
}

export interface SimulatedNetwork {
  /** One step, written as in a test file: `await step('alice sends INVITE', { to: '+447700900002' })`. */
  readonly step: (text: string, details?: object) => Promise<void>;
  readonly messages: () => PeerMessage[];
  /** One for each session so far. */
  readonly traces: () => Trace[];
}

/** Loads and checks a project, from its folder or from text. It rejects with the project's errors, if it has any. */
export async function openProject(source: string | ProjectSource): Promise<ProjectUnderTest> {
  const project = await (typeof source === 'string' ? fromFolder(source) : fromText(source));
  const scenarios = new Scenarios(project);
  return {
    runTests: (options) => runTests(project, options),
    async simulate(setup, play) {
      const scenario = scenarios.of(setup);
      const simulation = new Simulation(scenario);
      const explained = (error: unknown) => {
        if (error instanceof Unmet) error.message = failureLines(error, simulation).join('\n');
        return error;
      };
      try {
        await simulation.start();
        await play({
          async step(text, details) {
            await simulation.perform(parseStep(text, details, scenario)).catch((error) => {
              // Made here, so that the stack leads to the caller's step.
              if (error instanceof Unmet) Error.captureStackTrace(error);
              throw error;
            });
          },
          messages: () => simulation.messages,
          traces: () => simulation.traces,
        });
        simulation.checkAllEnded();
      } catch (error) {
        throw explained(error);
      } finally {
        await simulation.stop();
      }
    },
  };
}

async function fromFolder(folder: string): Promise<TestedProject> {
  const project = await loadProject(folder);
  if (!isValid(project)) throw errorsIn(project.diagnostics);
  return project;
}

async function fromText({ files, plugins = [] }: ProjectSource): Promise<TestedProject> {
  const directory = resolve('.');
  const loaded = await loadSetup(directory, { gatewayFile: files['signalbox.yaml'] ?? '' });
  if (!loaded.setup) throw errorsIn(loaded.diagnostics);
  const { config } = loaded.setup;
  const named = await Promise.all([BUILT_IN_PLUGIN, ...config.plugins].map((name) => loadPlugin(name, directory)));
  const all = new Plugins([...named, ...plugins.map((exports, index) => ({ name: `plugins[${index}]`, exports }))]);
  const { image, diagnostics } = new Compiler(all.catalogue).compile(files, { revision: 'test' });
  if (!image) throw errorsIn(diagnostics);
  return { directory, files, setup: { config, plugins: all }, compiled: assemble(image, all.catalogue) };
}

function errorsIn(diagnostics: readonly Diagnostic[]): Error {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return new Error(errors.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`).join('\n'));
}
