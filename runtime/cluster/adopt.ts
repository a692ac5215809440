import { Canary, identityOf } from '../project/live/canary.ts';
import type { Candidate, LiveProject } from '../project/live/live-project.ts';
import { changedPaths } from '../project/snapshot.ts';
import type { Release, Releases } from './releases.ts';

/** Makes a release what this node runs, and records who asked for it. Gives the reason if it does not compile here. */
export async function adopt(live: LiveProject, releases: Releases, release: Release): Promise<string | undefined> {
  const { action, origin, canary } = release;
  const { canaries } = live;
  const snapshot = await releases.filesOf(release, release.hashes, live.current);
  const trial = canary && { plan: canary.plan, snapshot: await releases.filesOf(release, canary.hashes, snapshot) };
  const changed = changedPaths(live.current.hashes, snapshot.hashes);
  // A node that comes late has missed the deploy, and sees only what was done last.
  const cause = action === 'canary' || action === 'withdraw' ? 'deploy' : action;
  const originOfFiles = cause === action ? origin : {};

  const { running } = canaries;
  if (running && identityOf(running.plan) !== (trial && identityOf(trial.plan))) {
    const isWithdrawn = action === 'withdraw';
    if (isWithdrawn) live.record(action, 'accepted', running.plan.revision, running.changed, origin);
    const isPromoted = running.plan.revision === snapshot.revision;
    canaries.end(
      isWithdrawn ? 'withdrawn' : isPromoted ? 'promoted' : 'superseded',
      isWithdrawn ? origin.message : undefined,
    );
  }

  if (snapshot.revision === live.current.revision) live.current = snapshot;
  else {
    const { revision, ...candidate } = await live.prepare(snapshot);
    live.record(cause, revision ? 'accepted' : 'refused', snapshot.revision, changed, originOfFiles);
    if (!revision) return refusalOf(candidate);
    live.swapIn({ ...candidate, revision }, cause === 'rollback' ? 'rollback' : 'deploy', originOfFiles);
  }

  const known = canaries.status();
  if (!trial || (known && identityOf(known) === identityOf(trial.plan))) return undefined;
  const { plan } = trial;
  const { revision, ...candidate } = await live.prepare(trial.snapshot);
  const tried = changedPaths(snapshot.hashes, trial.snapshot.hashes);
  const startedBy = action === 'canary' ? origin : { author: plan.author, message: plan.message };
  live.record('canary', revision ? 'accepted' : 'refused', plan.revision, tried, startedBy);
  if (!revision) return refusalOf(candidate);
  canaries.start(new Canary(plan, trial.snapshot, revision, tried, live.engine));
  return undefined;
}

/** For a node that starts without the store: the revision that it ran last, rather than whatever its folder holds. */
export async function resumeLastGood(live: LiveProject): Promise<void> {
  const { lastRun, current, history } = live;
  if (!lastRun || lastRun.id === current.revision) return;
  const snapshot = await current.with(await history.changesTo(lastRun, current));
  const { revision, diagnostics } = await live.prepare(snapshot);
  if (revision) live.swapIn({ snapshot, diagnostics, revision }, 'start', {});
}

function refusalOf({ snapshot, diagnostics }: Candidate): string {
  const first = diagnostics.find(({ severity }) => severity === 'error');
  return `revision ${snapshot.revision} does not compile here: ${first?.file}:${first?.line}:${first?.column}: ${first?.message}`;
}
