import { mkdirSync } from 'node:fs';
import { open, type RootDatabase } from 'lmdb';

const MAX_TABLES = 64;

/** One folder of LMDB files. */
export interface Environment {
  readonly root: RootDatabase;
  /** Runs `change` in a transaction, with others if there are any, and settles once that is committed. */
  write<Result>(change: () => Result): Promise<Result>;
  close(): Promise<void>;
}

export function openRoot(directory: string, { noSync = false } = {}): RootDatabase {
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  // With LMDB's own batching, a failed commit rejects a promise that nobody can catch.
  return open({ path: directory, noSubdir: false, maxDbs: MAX_TABLES, eventTurnBatching: false, noSync });
}

/** Each commit is flushed to the disk in the background, and the files are whole after a power cut. */
export function openFlushed(directory: string): Environment {
  const root = openRoot(directory);
  return { root, write: (change) => root.transaction(change).catch(failedCommit), close: () => root.close() };
}

/** The cause comes in a second promise, which would otherwise be an unhandled rejection. */
async function failedCommit(error: Error & { commitError?: Promise<never> }): Promise<never> {
  await error.commitError;
  throw error;
}
