import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type Diagnostic, hasErrors } from '../../../dsl/diagnostic.ts';
import { assemble } from '../../../dsl/link/assemble.ts';
import type { AuditEntry, RevisionSource } from '../../admin/wire.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Revision } from '../../engine/revision.ts';
import { messageOf } from '../../host/errors.ts';
import type { Logger } from '../../host/logger.ts';
import { GATEWAY_FILE } from '../gateway-config.ts';
import type { ValidProject } from '../load-project.ts';
import type { Setup } from '../setup.ts';
import { changedPaths, type Hashes, type Snapshot, withoutTests } from '../snapshot.ts';
import { AuditLog } from './audit-log.ts';
import { BackgroundCompiler, isLarge } from './background-compiler.ts';
import { Canaries } from './canaries.ts';
import { History, type HistoryEntry } from './history.ts';
import { type DiskState, readWhenSettled } from './settle.ts';
import type { Announcement, Sharing } from './sharing.ts';
import { FolderWatcher } from './watcher.ts';

const MAX_LOGGED_DIAGNOSTICS = 20;
const REMEMBERED_BASES = 200;

/** Who asked for a change, and why. */
export type Origin = Pick<AuditEntry, 'author' | 'address' | 'message'>;

/** A snapshot that was compiled and linked aside. It has a revision unless it has errors. */
export interface Candidate {
  readonly snapshot: Snapshot;
  readonly diagnostics: readonly Diagnostic[];
  readonly revision?: Revision;
}

/** Keeps a running engine on the last good revision of its project folder. */
export class LiveProject {
  readonly directory: string;
  readonly setup: Setup;
  readonly audit: AuditLog;
  readonly canaries: Canaries;
  /** What was live when the gateway last stopped. */
  readonly lastRun: HistoryEntry | undefined;
  /** Set on a node of a cluster. */
  sharing: Sharing | undefined;
  /** The files that are live. */
  current: Snapshot;
  readonly startedAt: string;
  loadedAt: string;
  /** Why the files on disk are not live. */
  refused: readonly Diagnostic[] | undefined;
  readonly reloads = { accepted: 0, refused: 0 };
  /** The files behind recent bases, to tell a stale deploy what has changed since. */
  readonly bases = new Map<string, Hashes>();
  private disk: DiskState;
  private retired: Revision[] = [];
  private readonly compiler: BackgroundCompiler;
  private readonly stopping = new AbortController();
  private watcher: FolderWatcher | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private isWakeQueued = false;
  /** The `fingerprint` of the files that were last given a verdict. */
  private judged = '';
  private gatewayFileTime: number | undefined;

  private constructor(
    project: ValidProject,
    readonly engine: Engine,
    readonly history: History,
    stateDirectory: string,
    private readonly log: Logger,
  ) {
    this.directory = project.directory;
    this.setup = project.setup;
    this.current = project.snapshot;
    this.disk = { scan: project.scan, snapshot: project.snapshot };
    this.startedAt = this.loadedAt = this.now();
    this.audit = new AuditLog(stateDirectory, log);
    this.canaries = new Canaries(this, engine);
    this.lastRun = history.entries.at(-1);
    this.compiler = new BackgroundCompiler(project.setup.plugins.catalogue);
    this.bases.set(project.snapshot.base, project.snapshot.hashes);
  }

  /** `engine` must be running `project`. The history and the audit log go in `stateDirectory`. */
  static async start(
    project: ValidProject,
    engine: Engine,
    log: Logger,
    stateDirectory = project.setup.config.dataDirectory,
  ): Promise<LiveProject> {
    const live = new LiveProject(project, engine, await History.open(stateDirectory, log), stateDirectory, log);
    const changed = changedPaths(live.lastRun?.hashes ?? {}, withoutTests(project.snapshot.hashes));
    live.history.add(project.snapshot, { time: live.loadedAt, source: 'start' });
    live.record('start', 'accepted', project.snapshot.revision, changed, {});
    live.logDiagnostics(project.diagnostics);
    await live.noteGatewayFile();
    // Starts the thread and fills its caches, so that the first save is as quick as the later ones.
    if (isLarge(project.snapshot)) live.inBackground(() => live.compiler.compile(project.snapshot));
    return live;
  }

  /** The files on disk, as they were last read. */
  get onDisk(): Snapshot {
    return this.disk.snapshot;
  }

  /** Earlier revisions that still have sessions. */
  retiring(): readonly Revision[] {
    this.retired = this.retired.filter((revision) => revision.activeSessions > 0);
    return this.retired;
  }

  retire(revision: Revision): void {
    this.retired = [...this.retiring(), revision];
  }

  watch(): void {
    this.watcher = new FolderWatcher(() => this.wake());
    this.watcher.watch(this.disk.scan.folders);
    this.wake();
  }

  /** Loads what is on disk. Gives the errors if that is refused. */
  reload(origin: Origin = {}): Promise<readonly Diagnostic[] | undefined> {
    return this.exclusively(async () => {
      await this.readDisk();
      await this.loadFromDisk(origin);
      return this.refused;
    });
  }

  /** Reads the files on disk again, without loading them. */
  refresh(): Promise<Snapshot> {
    return this.exclusively(() => this.readDisk());
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.watcher?.stop();
    this.watcher = undefined;
    await this.queue;
    await Promise.all([this.compiler.stop(), this.history.flush(), this.audit.flush()]);
  }

  /** Reloads and deploys take turns. The methods below this one are for use inside a turn. */
  exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() => {
      this.stopping.signal.throwIfAborted();
      return work();
    });
    this.queue = result.catch(() => {});
    return result;
  }

  async readDisk(): Promise<Snapshot> {
    this.disk = await readWhenSettled(this.directory, this.setup.config.dataDirectory, this.disk, this.stopping.signal);
    this.watcher?.watch(this.disk.scan.folders);
    this.rememberBase(this.disk.snapshot);
    return this.disk.snapshot;
  }

  async prepare(snapshot: Snapshot): Promise<Candidate> {
    if (hasErrors(snapshot.diagnostics)) return { snapshot, diagnostics: snapshot.diagnostics };
    const { image, diagnostics } = await this.compiler.compile(snapshot);
    if (!image) return { snapshot, diagnostics };
    return { snapshot, diagnostics, revision: this.engine.link(assemble(image, this.setup.plugins.catalogue)) };
  }

  /** Tells the other nodes, if there are any. A canary stays for as long as the live revision does. */
  async share(action: Announcement['action'], live: Snapshot, origin: Origin): Promise<boolean> {
    const canary = live.revision === this.current.revision ? this.canaries.running : undefined;
    return this.sharing?.announce({ action, origin, live, canary }) ?? true;
  }

  /** Sessions in progress keep the revision that they have. */
  swapIn({ snapshot, revision }: Required<Candidate>, source: RevisionSource, { author, message }: Origin): void {
    const changed = changedPaths(this.current.hashes, snapshot.hashes);
    this.current = snapshot;
    if (revision.id === this.engine.revision.id) return;
    this.canaries.end(this.canaries.running?.plan.revision === revision.id ? 'promoted' : 'superseded');
    this.retire(this.engine.revision);
    this.engine.revision = revision;
    this.loadedAt = this.now();
    this.reloads.accepted++;
    this.history.add(snapshot, { time: this.loadedAt, source, author, message });
    this.log.info({ revision: revision.id, source, author, changed }, 'revision loaded');
  }

  /** The folder holds these files, and they are sound. */
  noteWritten(snapshot: Snapshot): void {
    this.disk = { scan: this.disk.scan, snapshot };
    this.refused = undefined;
    this.rememberBase(snapshot);
    this.disregardDisk();
  }

  /** The watcher loads nothing until the files change again. */
  disregardDisk(): void {
    this.judged = this.fingerprint();
  }

  record(
    action: AuditEntry['action'],
    outcome: AuditEntry['outcome'],
    revision: string,
    changed: readonly string[],
    origin: Origin,
  ): void {
    this.audit.add({ time: this.now(), action, outcome, revision, changed, ...origin });
  }

  private wake(): void {
    if (this.isWakeQueued) return;
    this.isWakeQueued = true;
    this.inBackground(async () => {
      this.isWakeQueued = false;
      await this.readDisk();
      if (this.fingerprint() !== this.judged) await this.loadFromDisk({});
      await this.noteGatewayFile();
    });
  }

  private async loadFromDisk(origin: Origin): Promise<void> {
    const snapshot = this.onDisk;
    this.judged = this.fingerprint();
    if (snapshot.revision === this.current.revision && !hasErrors(snapshot.diagnostics)) {
      if (this.refused)
        this.log.info({ revision: snapshot.revision }, 'the files are those of the live revision again');
      this.refused = undefined;
      if (snapshot.base === this.current.base || (await this.share('reload', snapshot, origin)))
        this.current = snapshot;
      return;
    }
    const changed = changedPaths(this.current.hashes, snapshot.hashes);
    const { revision, diagnostics } = await this.prepare(snapshot);
    if (revision && !(await this.share('reload', snapshot, origin))) {
      if (this.current.revision !== snapshot.revision)
        this.record('reload', 'stale', snapshot.revision, changed, origin);
      return;
    }
    this.record('reload', revision ? 'accepted' : 'refused', snapshot.revision, changed, origin);
    if (revision) {
      this.noteWritten(snapshot);
      this.swapIn({ snapshot, revision, diagnostics }, 'disk', origin);
    } else {
      this.refused = diagnostics.filter(({ severity }) => severity === 'error');
      this.reloads.refused++;
      this.log.error({ live: this.current.revision, changed }, 'revision refused; the last good one stays');
    }
    this.logDiagnostics(this.refused ?? diagnostics);
  }

  private fingerprint(): string {
    return [this.onDisk.base, ...this.onDisk.diagnostics.map(({ message }) => message)].join('\n');
  }

  private inBackground(work: () => Promise<unknown>): void {
    this.exclusively(work).catch((error) => {
      if (!this.stopping.signal.aborted)
        this.log.error({ cause: messageOf(error) }, 'reload failed; the last good revision stays');
    });
  }

  private async noteGatewayFile(): Promise<void> {
    const time = (await stat(join(this.directory, GATEWAY_FILE)).catch(() => undefined))?.mtimeMs;
    if (time && this.gatewayFileTime && time !== this.gatewayFileTime) {
      this.log.warn({}, `${GATEWAY_FILE} has changed; that takes effect at the next start`);
    }
    this.gatewayFileTime = time ?? this.gatewayFileTime;
  }

  private rememberBase({ base, hashes }: Snapshot): void {
    this.bases.set(base, hashes);
    if (this.bases.size > REMEMBERED_BASES) this.bases.delete(this.bases.keys().next().value as string);
  }

  private logDiagnostics(diagnostics: readonly Diagnostic[]): void {
    for (const { file, line, column, severity, code, message } of diagnostics.slice(0, MAX_LOGGED_DIAGNOSTICS)) {
      this.log[severity === 'error' ? 'error' : 'warn']({ code }, `${file}:${line}:${column}: ${message}`);
    }
  }

  now(): string {
    return new Date(this.engine.host.clock.now()).toISOString();
  }
}
