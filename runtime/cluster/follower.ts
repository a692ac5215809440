import { messageOf, UserError } from '../host/errors.ts';
import { identityOf } from '../project/live/canary.ts';
import type { LiveProject } from '../project/live/live-project.ts';
import { type Announcement, StoreUnavailableError } from '../project/live/sharing.ts';
import type { Hashes, Snapshot } from '../project/snapshot.ts';
import { adopt } from './adopt.ts';
import { installLiveFiles } from './install.ts';
import type { Release, Releases } from './releases.ts';

const FOLDER_LAG_MS = 5000;

/** Keeps one node on the cluster's release, and changes that release for it. */
export class Follower {
  /** Why this node does not run the release. */
  behind: string | undefined;
  /** Why its folder does not hold the live files. */
  unwritten: string | undefined;
  private release: Release | undefined;
  private installed: Hashes;

  constructor(
    private readonly live: LiveProject,
    private readonly releases: Releases,
    /** Of the workers that share a folder, only one may write it. */
    private readonly ownsFolder: boolean,
  ) {
    this.installed = live.lastRun?.hashes ?? {};
  }

  /** Says whether there was anything to do. */
  async poll(): Promise<boolean> {
    const key = await this.releases.currentKey();
    if (key && key === this.release?.key && !this.hasUntoldWithdrawal()) return false;
    await this.live.exclusively(async () => {
      await this.catchUp();
      const origin = { message: this.live.canaries.ended?.reason };
      if (this.hasUntoldWithdrawal())
        await this.announce({ action: 'withdraw', origin, live: this.live.current, canary: undefined });
    });
    return true;
  }

  /** Makes this node's files the release, whatever it was. */
  async lead(): Promise<void> {
    const key = await this.releases.currentKey();
    this.release = key ? await this.releases.read(key) : undefined;
    await this.announce({ action: 'start', origin: {}, live: this.live.current, canary: undefined });
  }

  async announce(announcement: Announcement): Promise<boolean> {
    try {
      const release = await this.releases.replace(this.release, announcement);
      if (!release) {
        await this.catchUp();
        return false;
      }
      this.release = release;
      this.behind = undefined;
      if (announcement.action === 'reload' || announcement.action === 'start') this.installed = release.hashes;
      return true;
    } catch (error) {
      throw new StoreUnavailableError(`the store did not confirm the change (${messageOf(error)})`);
    }
  }

  /** The worker that owns the folder writes it a moment after the others have changed their revision. */
  isFolderBehind({ revision }: Snapshot): boolean {
    const { history, loadedAt, current, engine } = this.live;
    const isRecent = engine.host.clock.now() - Date.parse(loadedAt) < FOLDER_LAG_MS;
    return !this.ownsFolder && isRecent && revision !== current.revision && history.find(revision) !== undefined;
  }

  async install(): Promise<void> {
    if (!this.ownsFolder) return this.live.noteWritten(this.live.current);
    const { log } = this.live.engine;
    try {
      await installLiveFiles(this.live, this.installed, log);
      this.installed = this.live.current.hashes;
      this.unwritten = undefined;
    } catch (error) {
      this.unwritten = `its folder does not hold the live files: ${messageOf(error)}`;
      log.warn({ cause: messageOf(error) }, 'cannot write the live files to the project folder');
    }
  }

  private async catchUp(): Promise<void> {
    const key = await this.releases.currentKey();
    if (!key) return this.lead();
    if (key === this.release?.key) return;
    const wasBehind = this.behind;
    try {
      const release = await this.releases.read(key);
      this.behind = await adopt(this.live, this.releases, release);
      this.release = release;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.behind = error.message;
    }
    if (!this.behind) await this.install();
    else if (this.behind !== wasBehind)
      this.live.engine.log.error({ cause: this.behind }, 'cannot follow the cluster; the last good revision stays');
  }

  /** This node has withdrawn the canary that the others still run. */
  private hasUntoldWithdrawal(): boolean {
    const plan = this.release?.canary?.plan;
    const { ended } = this.live.canaries;
    return plan !== undefined && ended?.state === 'withdrawn' && identityOf(ended) === identityOf(plan);
  }
}
