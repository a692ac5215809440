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
import { History } from './history.ts';
import { type DiskState, readWhenSettled } from './settle.ts';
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
  /** The files that are live. */
  current: Snapshot;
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
    private readonly engine: Engine,
    readonly history: History,
    private readonly log: Logger,
  ) {
    this.directory = project.directory;
    this.setup = project.setup;
    this.current = project.snapshot;
    this.disk = { scan: project.scan, snapshot: project.snapshot };
    this.loadedAt = this.now();
    this.audit = new AuditLog(project.setup.config.dataDirectory, log);
    this.compiler = new BackgroundCompiler(project.setup.plugins.catalogue);
    this.bases.set(project.snapshot.base, project.snapshot.hashes);
  }

  /** `engine` must be running `project`. */
  static async start(project: ValidProject, engine: Engine, log: Logger): Promise<LiveProject> {
    const live = new LiveProject(project, engine, await History.open(project.setup.config.dataDirectory, log), log);
    const changed = changedPaths(live.history.entries.at(-1)?.hashes ?? {}, withoutTests(project.snapshot.hashes));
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

  /** Reloads and deploys take turns. `readDisk`, `prepare` and `activate` are for use inside a turn. */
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

  /** Swaps in a revision whose files are on disk. Sessions in progress keep the one that they have. */
  activate({ snapshot, revision }: Required<Candidate>, source: RevisionSource, { author, message }: Origin): void {
    const changed = changedPaths(this.current.hashes, snapshot.hashes);
    this.current = snapshot;
    this.disk = { scan: this.disk.scan, snapshot };
    this.judged = this.fingerprint();
    this.refused = undefined;
    this.rememberBase(snapshot);
    if (revision.id === this.engine.revision.id) return;
    this.retired = [...this.retiring(), this.engine.revision];
    this.engine.revision = revision;
    this.loadedAt = this.now();
    this.reloads.accepted++;
    this.history.add(snapshot, { time: this.loadedAt, source, author, message });
    this.log.info({ revision: revision.id, source, author, changed }, 'revision loaded');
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
      this.current = snapshot;
      this.refused = undefined;
      return;
    }
    const changed = changedPaths(this.current.hashes, snapshot.hashes);
    const { revision, diagnostics } = await this.prepare(snapshot);
    this.record('reload', revision ? 'accepted' : 'refused', snapshot.revision, changed, origin);
    if (revision) {
      this.activate({ snapshot, revision, diagnostics }, 'disk', origin);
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

  private now(): string {
    return new Date(this.engine.host.clock.now()).toISOString();
  }
}
