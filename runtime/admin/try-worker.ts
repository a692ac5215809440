import { constants, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { isValid, loadProject } from '../project/load-project.ts';
import { withoutTests } from '../project/snapshot.ts';
import type { TestResult } from '../testing/results.ts';
import { runTests } from '../testing/run-tests.ts';
import { messageTest } from './message-test.ts';
import type { TrialOrder, TrialOutcome } from './trial.ts';

const MESSAGE_FILE = 'message.test.yaml';
const MAX_TRACE_CHARACTERS = 4 * 2 ** 20;

async function tryDraft({ directory, request: { changes, file, filter, message } }: TrialOrder): Promise<TrialOutcome> {
  const project = await loadProject(directory, { overlay: changes });
  if (!isValid(project)) return { diagnostics: project.diagnostics };
  const run = message
    ? await runTests(
        { ...project, files: { ...withoutTests(project.files), [MESSAGE_FILE]: await messageTest(project, message) } },
        { exploring: true, traces: true },
      )
    : await runTests(project, { files: file ? [file] : undefined, filter, traces: true });
  // As text, so that the gateway's thread has nothing to do but pass it on.
  return { json: JSON.stringify({ ...run, results: withinBudget(run.results) }) };
}

function withinBudget(results: readonly TestResult[]): TestResult[] {
  let left = MAX_TRACE_CHARACTERS;
  return results.map((result) => {
    if (left <= 0) return { ...result, messages: [], traces: [] };
    left -= JSON.stringify(result).length;
    return result;
  });
}

// Only on Linux is this the priority of the thread, not of the whole process.
if (process.platform === 'linux') {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL / 2);
  } catch {
    // The gateway already runs at a lower priority, and may not raise it.
  }
}
parentPort?.postMessage(await tryDraft(workerData));
