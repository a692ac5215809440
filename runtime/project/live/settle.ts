import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { kindOf } from '../../../dsl/text/file-kinds.ts';
import { GATEWAY_FILE } from '../gateway-config.ts';
import { type Scan, scanProject, touchedPaths } from '../scan.ts';
import { changedPaths, Snapshot } from '../snapshot.ts';

/** How long the files must stay as they are before they count as finished. */
const QUIET_MS = {
  oneFile: 90,
  /** More may follow. */
  severalFiles: 300,
  /** Or the writer has paused half-way. */
  shortenedFile: 1000,
  emptiedFile: 3000,
  /** Git has locked the working tree. A crash can leave the lock behind, so this wait ends too. */
  checkout: 5000,
};
const POLL_MS = 45;

export interface DiskState {
  readonly scan: Scan;
  readonly snapshot: Snapshot;
}

/**
 * Reads the project once whoever is writing it has finished. No file system says when that is, so this waits until
 * nothing has changed for a while, and for longer the more the result looks like work in progress.
 */
export async function readWhenSettled(
  directory: string,
  dataDirectory: string,
  known: DiskState,
  signal: AbortSignal,
): Promise<DiskState> {
  let state = known;
  let changedAt = 0;
  let quietMs = 0;
  for (;;) {
    const scannedAt = performance.now();
    // Asked first: git may finish during the scan, which then lacks its last files.
    const wasCheckingOut = isCheckingOut(directory);
    const scan = await scanWholeProject(directory, dataDirectory);
    if (touchedPaths(state.scan, scan).length > 0) {
      changedAt = performance.now();
      state = { scan, snapshot: await Snapshot.read(directory, scan, state.snapshot) };
      quietMs = quietPeriod(known, state);
    } else if (state === known || scannedAt - changedAt >= (wasCheckingOut ? QUIET_MS.checkout : quietMs)) {
      return { scan, snapshot: state.snapshot };
    }
    await sleep(POLL_MS, undefined, { signal });
  }
}

/** A folder without its `signalbox.yaml` is being removed or replaced; what is left in it is not a smaller project. */
async function scanWholeProject(directory: string, dataDirectory: string): Promise<Scan> {
  const scan = await scanProject(directory, dataDirectory);
  if (existsSync(join(directory, GATEWAY_FILE))) return scan;
  const missing = { stamp: 'missing', size: 0, isOutside: false, fault: 'it is gone' };
  return { ...scan, files: new Map([...scan.files, [GATEWAY_FILE, missing]]) };
}

function quietPeriod(before: DiskState, after: DiskState): number {
  const periods = changedPaths(before.snapshot.hashes, after.snapshot.hashes).map((path) =>
    quietPeriodOf(path, before.snapshot.files[path] ?? '', after.snapshot.files[path]),
  );
  const touched = touchedPaths(before.scan, after.scan);
  return Math.max(touched.length > 1 ? QUIET_MS.severalFiles : QUIET_MS.oneFile, ...periods);
}

function quietPeriodOf(path: string, before: string, after: string | undefined): number {
  const kind = kindOf(path);
  if (kind === 'test') return 0;
  if (after === undefined) return QUIET_MS.shortenedFile;
  if (after === '') return QUIET_MS.emptiedFile;
  // Half a script seldom compiles, but half a list or half the settings do.
  const lostItsEnd = !after.endsWith('\n') && (before === '' || before.endsWith('\n'));
  const isSuspect = kind !== 'script' && (lostItsEnd || after.length < before.length * 0.9);
  return isSuspect || before.startsWith(after) ? QUIET_MS.shortenedFile : 0;
}

function isCheckingOut(folder: string): boolean {
  if (existsSync(join(folder, '.git'))) return existsSync(join(folder, '.git', 'index.lock'));
  return dirname(folder) !== folder && isCheckingOut(dirname(folder));
}
