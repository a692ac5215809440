import type { Diagnostic } from '../../dsl/diagnostic.ts';
import { messageOf } from '../host/errors.ts';
import { startWorker } from '../project/workers.ts';
import type { TryRequest } from './editor-wire.ts';

export interface TrialOrder {
  readonly directory: string;
  readonly request: TryRequest;
}

export type TrialOutcome =
  { readonly json: string } | { readonly diagnostics: readonly Diagnostic[] } | { readonly stopped: string };

export interface TrialLimits {
  readonly timeoutMs: number;
  readonly memoryMb: number;
}

const LIMITS: TrialLimits = { timeoutMs: 60_000, memoryMb: 512 };

/** Runs a draft's tests in a thread of their own, so that one that loops or floods cannot hold up live traffic. */
export async function runTrial(
  order: TrialOrder,
  cancel: AbortSignal,
  { timeoutMs, memoryMb } = LIMITS,
): Promise<TrialOutcome> {
  if (cancel.aborted) return { stopped: 'the run was cancelled' };
  const worker = startWorker('admin/try-worker', {
    workerData: order,
    resourceLimits: { maxOldGenerationSizeMb: memoryMb },
  });
  const timeout = AbortSignal.timeout(timeoutMs);
  const outcome = await new Promise<TrialOutcome>((resolve) => {
    const stop = (why: string) => resolve({ stopped: `the run was stopped: ${why}` });
    timeout.addEventListener('abort', () => stop(`it took more than ${timeoutMs / 1000} s`));
    cancel.addEventListener('abort', () => stop('it was cancelled'));
    worker.once('message', resolve);
    worker.on('error', (error: NodeJS.ErrnoException) =>
      stop(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? `it took more than ${memoryMb} MB of memory` : messageOf(error)),
    );
    worker.once('exit', () => stop('a feature ended its thread, or never finished'));
  });
  await worker.terminate();
  return outcome;
}
