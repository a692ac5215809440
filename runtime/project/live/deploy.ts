import type { Diagnostic } from '../../../dsl/diagnostic.ts';
import { UserError } from '../../host/errors.ts';
import { type Changes, changedPaths, type Snapshot, withoutTests } from '../snapshot.ts';
import type { LiveProject, Origin } from './live-project.ts';
import { checkWritable, writeChanges } from './write-changes.ts';

export type DeployResult =
  | {
      readonly outcome: 'accepted' | 'refused';
      readonly snapshot: Snapshot;
      readonly changed: string[];
      readonly diagnostics: readonly Diagnostic[];
    }
  /** `snapshot` is what is on disk now; `changed` is how that differs from the base, if the base is still known. */
  | { readonly outcome: 'stale'; readonly snapshot: Snapshot; readonly changed: string[] | undefined };

export class UnknownRevisionError extends UserError {}

/** Checks the changes, writes them to the project folder and makes them live: all of that, or none of it. */
export function deploy(live: LiveProject, base: string, changes: Changes, origin: Origin): Promise<DeployResult> {
  return live.exclusively(async () => apply(live, 'deploy', await live.readDisk(), base, changes, origin));
}

/** Deploys the scripts, settings and lists of an earlier revision. Tests stay as they are. */
export function rollBack(
  live: LiveProject,
  to: string | undefined,
  base: string | undefined,
  origin: Origin,
): Promise<DeployResult> {
  return live.exclusively(async () => {
    const id = to ?? live.history.entries.at(-1)?.previous;
    const target = id ? live.history.find(id) : undefined;
    if (!target)
      throw new UnknownRevisionError(to ? `the history has no revision ${to}` : 'there is no earlier revision');
    const onDisk = await live.readDisk();
    const changes: Record<string, string | null> = {};
    for (const path of changedPaths(withoutTests(onDisk.hashes), target.hashes)) {
      const hash = target.hashes[path];
      changes[path] = hash ? await live.history.textOf(hash) : null;
    }
    // Files that never went live are in no history, so they are overwritten only for a caller who has seen them.
    const assumedBase = onDisk.revision === live.current.revision ? onDisk.base : live.current.base;
    return apply(live, 'rollback', onDisk, base ?? assumedBase, changes, origin);
  });
}

async function apply(
  live: LiveProject,
  action: 'deploy' | 'rollback',
  onDisk: Snapshot,
  base: string,
  changes: Changes,
  origin: Origin,
): Promise<DeployResult> {
  const { directory } = live;
  const { dataDirectory } = live.setup.config;
  const stale = (now: Snapshot): DeployResult => {
    live.record(action, 'stale', live.current.revision, Object.keys(changes), origin);
    const known = live.bases.get(base);
    return { outcome: 'stale', snapshot: now, changed: known && changedPaths(known, now.hashes) };
  };
  for (const path of Object.keys(changes)) await checkWritable(directory, dataDirectory, path);
  if (base !== onDisk.base) return stale(onDisk);

  const { snapshot, diagnostics, revision } = await live.prepare(await onDisk.with(changes));
  const changed = changedPaths(onDisk.hashes, snapshot.hashes);
  if (revision) {
    // Compiling takes time, in which someone may have saved a file.
    const now = await live.readDisk();
    if (now.base !== base) return stale(now);
    await writeChanges(directory, Object.fromEntries(changed.map((path) => [path, snapshot.files[path] ?? null])));
    live.activate({ snapshot, diagnostics, revision }, action, origin);
  }
  const outcome = revision ? 'accepted' : 'refused';
  live.record(action, outcome, snapshot.revision, changed, origin);
  return { outcome, snapshot, changed, diagnostics };
}
