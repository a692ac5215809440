import { batch, computed, signal } from '@preact/signals';
import type { Location } from '../../../dsl/program.ts';
import type { TryRequest, TryResponse } from '../../../runtime/admin/editor-wire.ts';
import type { RefusedResponse } from '../../../runtime/admin/wire.ts';
import type { TestProblem, TestResult } from '../../../runtime/testing/results.ts';
import { ApiError, api } from '../state/api.ts';
import { changedFiles, compareFiles, type Files, files, newer, origin } from '../state/draft.ts';
import { showTool } from '../state/navigation.ts';
import { storedSignal } from '../state/stored.ts';
import { probeMessage } from './probe.ts';

export const MODES = ['One message', 'Tests'] as const;
type Mode = (typeof MODES)[number];

export interface Trial extends TryResponse {
  readonly mode: Mode;
  /** The draft as it was tried. */
  readonly files: Files;
  /** Why nothing ran. */
  readonly refusal?: string;
}

export const mode = storedSignal<Mode>('try-mode', 'One message');
export const running = signal<AbortController>();
export const openedResult = signal<TestResult>();
export const currentStep = signal<Location>();

const trials = signal<Partial<Record<Mode, Trial>>>({});
export const trial = computed(() => trials.value[mode.value]);
export const testRun = computed(() => trials.value.Tests);
export const shownResult = computed(() => (mode.value === 'Tests' ? openedResult.value : trial.value?.results[0]));

async function request(tried: Files, options: Omit<TryRequest, 'changes'>): Promise<TryResponse | undefined> {
  running.value?.abort();
  const controller = new AbortController();
  running.value = controller;
  try {
    const changes = changedFiles(compareFiles((newer.value ?? origin.value).files, tried));
    return await api<TryResponse>('try', { changes, ...options }, { signal: controller.signal });
  } catch (error) {
    if (controller.signal.aborted) return undefined;
    throw error;
  } finally {
    if (running.value === controller) running.value = undefined;
  }
}

export async function tryDraft(): Promise<void> {
  showTool('Try it');
  const started = { mode: mode.value, files: files.value };
  const run = await request(started.files, started.mode === 'Tests' ? {} : { message: probeMessage() }).catch(
    refusalOf,
  );
  if (!run) return;
  batch(() => {
    trials.value = { ...trials.value, [started.mode]: { ...run, ...started } };
    void openResult(run.results.find(({ name }) => name === openedResult.value?.name));
  });
}

export function testDraft(): Promise<void> {
  mode.value = 'Tests';
  return tryDraft();
}

/** A large run leaves out traces, so such a test is run again by itself. */
export async function openResult(result: TestResult | undefined): Promise<void> {
  openedResult.value = result;
  if (!result || !trial.value || result.messages.length + result.traces.length > 0) return;
  const again = await request(trial.value.files, { file: result.location.file, filter: result.name }).catch(refusalOf);
  if (openedResult.value === result)
    openedResult.value = again?.results.find(({ name }) => name === result.name) ?? result;
}

function refusalOf(error: Error): TryResponse & { refusal: string } {
  const { diagnostics = [] } = ((error instanceof ApiError && error.body) || {}) as Partial<RefusedResponse>;
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const problems = errors.map((found): TestProblem => ({ message: found.message, location: found }));
  return { refusal: error.message, problems, results: [], coverage: [] };
}
