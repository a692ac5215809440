import type { Diagnostic } from '../../../dsl/diagnostic.ts';
import type { CanaryPolicy } from '../../admin/cluster-wire.ts';
import type { AuditEntry } from '../../admin/wire.ts';
import { UserError } from '../../host/errors.ts';
import { type Changes, changedPaths, type Snapshot, withoutTests } from '../snapshot.ts';
import { Canary } from './canary.ts';
import type { Candidate, LiveProject, Origin } from './live-project.ts';
import { checkWritable, writeChanges } from './write-changes.ts';

export type DeployResult =
  | {
      readonly outcome: 'accepted' | 'refused';
      readonly snapshot: Snapshot;
      readonly changed: string[];
      readonly diagnostics: readonly Diagnostic[];
      /** The canary that a rollback ended. */
      readonly withdrawn?: string;
    }
  /** `snapshot` is what is on disk now; `changed` is how that differs from the base, if the base is still known. */
  | { readonly outcome: 'stale'; readonly snapshot: Snapshot; readonly changed: string[] | undefined };

export class UnknownRevisionError extends UserError {}
export class NeedlessCanaryError extends UserError {}

/** Checks the changes, writes them to the project folder and makes them live: all of that, or none of it. */
export function deploy(live: LiveProject, base: string, changes: Changes, origin: Origin): Promise<DeployResult> {
  return live.exclusively(async () => apply(live, 'deploy', await live.readDisk(), base, changes, origin));
}

/** Runs the changes for some subscribers. The folder stays as it is until they are promoted. */
export function deployCanary(
  live: LiveProject,
  base: string,
  changes: Changes,
  policy: CanaryPolicy,
  origin: Origin,
): Promise<DeployResult> {
  const start: Commit = async ({ snapshot, revision }, changed) => {
    if (revision.id === live.current.revision)
      throw new NeedlessCanaryError('a canary needs a change: these are the scripts, settings and lists that are live');
    const { author, message } = origin;
    const numbers = policy.numbers.map((number) => number.replace('+', ''));
    const plan = { ...policy, numbers, revision: revision.id, startedAt: live.now(), author, message };
    const canary = new Canary(plan, snapshot, revision, changed, live.engine);
    if ((await live.sharing?.announce({ action: 'canary', origin, live: live.current, canary })) === false)
      return false;
    live.canaries.start(canary);
    return true;
  };
  return live.exclusively(async () => apply(live, 'canary', await live.readDisk(), base, changes, origin, start));
}

/** Deploys the canary to everyone. */
export function promote(live: LiveProject, meant: string | undefined, origin: Origin): Promise<DeployResult> {
  return live.exclusively(async () => {
    const { running, ended } = live.canaries;
    if (!running)
      throw new UnknownRevisionError(`no canary is running${ended ? `; ${ended.revision} was ${ended.state}` : ''}`);
    const { plan, snapshot, changed } = running;
    if (!plan.revision.startsWith(meant ?? ''))
      throw new UnknownRevisionError(`the canary is ${plan.revision}, not ${meant}`);
    const onDisk = await live.readDisk();
    // Tests that were saved meanwhile stay, unless the canary changes them too.
    const paths = [...changed, ...changedPaths(withoutTests(onDisk.hashes), withoutTests(snapshot.hashes))];
    const changes = Object.fromEntries(paths.map((path) => [path, snapshot.files[path] ?? null]));
    const why = { ...origin, message: origin.message ?? plan.message };
    return apply(live, 'promote', onDisk, assumedBase(live, onDisk), changes, why);
  });
}

/** Withdraws the canary, or else deploys the scripts, settings and lists of an earlier revision. Tests stay. */
export function rollBack(
  live: LiveProject,
  to: string | undefined,
  base: string | undefined,
  origin: Origin,
): Promise<DeployResult> {
  return live.exclusively(async () => {
    const canary = live.canaries.running;
    if (canary && (!to || live.current.revision.startsWith(to))) return withdraw(live, canary, origin);
    const id = to ?? live.history.entries.at(-1)?.previous;
    const target = id ? live.history.find(id) : undefined;
    if (!target)
      throw new UnknownRevisionError(to ? `the history has no revision ${to}` : 'there is no earlier revision');
    const onDisk = await live.readDisk();
    const changes = await live.history.changesTo(target, onDisk);
    return apply(live, 'rollback', onDisk, base ?? assumedBase(live, onDisk), changes, origin);
  });
}

/** Files that never went live are in no history, so they are overwritten only for a caller who has seen them. */
function assumedBase(live: LiveProject, onDisk: Snapshot): string {
  return onDisk.revision === live.current.revision ? onDisk.base : live.current.base;
}

async function withdraw(live: LiveProject, canary: Canary, origin: Origin): Promise<DeployResult> {
  const snapshot = live.current;
  if ((await live.sharing?.announce({ action: 'withdraw', origin, live: snapshot, canary: undefined })) === false) {
    return { outcome: 'stale', snapshot: live.onDisk, changed: undefined };
  }
  live.canaries.end('withdrawn', origin.message);
  live.record('withdraw', 'accepted', canary.plan.revision, canary.changed, origin);
  return { outcome: 'accepted', snapshot, changed: [], diagnostics: [], withdrawn: canary.plan.revision };
}

/** Puts a sound revision to use. False if another node has changed the cluster first. */
type Commit = (candidate: Required<Candidate>, changed: string[]) => Promise<boolean>;

function makeLive(live: LiveProject, action: AuditEntry['action'], origin: Origin): Commit {
  const source = action === 'rollback' ? 'rollback' : 'deploy';
  return async (candidate, changed) => {
    const { snapshot } = candidate;
    if (!live.sharing) {
      await writeChanges(
        live.directory,
        Object.fromEntries(changed.map((path) => [path, snapshot.files[path] ?? null])),
      );
      live.noteWritten(snapshot);
    } else if (!(await live.share(action, snapshot, origin))) return false;
    live.swapIn(candidate, source, origin);
    // The other nodes now run it, so this one does too, whether or not its folder can be written.
    await live.sharing?.install();
    return true;
  };
}

async function apply(
  live: LiveProject,
  action: AuditEntry['action'],
  onDisk: Snapshot,
  base: string,
  changes: Changes,
  origin: Origin,
  commit = makeLive(live, action, origin),
): Promise<DeployResult> {
  const { directory } = live;
  const { dataDirectory } = live.setup.config;
  const stale = (now: Snapshot): DeployResult => {
    live.record(action, 'stale', live.current.revision, Object.keys(changes), origin);
    const known = live.bases.get(base);
    return { outcome: 'stale', snapshot: now, changed: known && changedPaths(known, now.hashes) };
  };
  for (const path of Object.keys(changes)) await checkWritable(directory, dataDirectory, path);
  // A folder that lags behind the cluster's revision is no ground to build on.
  if (base !== onDisk.base || live.sharing?.isFolderBehind(onDisk)) return stale(onDisk);

  const { snapshot, diagnostics, revision } = await live.prepare(await onDisk.with(changes));
  const changed = changedPaths(onDisk.hashes, snapshot.hashes);
  if (revision) {
    // Compiling takes time, in which someone may have saved a file.
    const now = await live.readDisk();
    if (now.base !== base) return stale(now);
    if (!(await commit({ snapshot, diagnostics, revision }, changed))) return stale(live.onDisk);
  }
  const outcome = revision ? 'accepted' : 'refused';
  live.record(action, outcome, snapshot.revision, changed, origin);
  return { outcome, snapshot, changed, diagnostics };
}
