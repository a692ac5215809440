import { readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { RevisionSummary } from '../../admin/wire.ts';
import { UserError } from '../../host/errors.ts';
import type { Logger } from '../../host/logger.ts';
import { fileFault } from '../file-errors.ts';
import { replaceFile } from '../replace-file.ts';
import { type Changes, changedPaths, type Hashes, type Snapshot, withoutTests } from '../snapshot.ts';

const FORMAT_VERSION = 1;
const MAX_ENTRIES = 100;
const INDEX = 'history.json';

export interface HistoryEntry extends Omit<RevisionSummary, 'live'> {
  readonly hashes: Hashes;
  /** Where a rollback from here leads. A rollback's own entry points further back, so that two do not cancel out. */
  readonly previous?: string | undefined;
}

/** The revisions that have been live: an index, and each text once, compressed, under its hash. */
export class History {
  /** Oldest first. */
  entries: readonly HistoryEntry[] = [];
  /** Texts that are not on disk yet, or cannot be put there. */
  private readonly unsaved = new Map<string, string>();
  private saving = Promise.resolve();
  private isFailing = false;

  private constructor(
    private readonly folder: string,
    private readonly log: Logger,
  ) {}

  static async open(dataDirectory: string, log: Logger): Promise<History> {
    const history = new History(join(dataDirectory, 'revisions'), log);
    await history.load();
    return history;
  }

  /** Takes effect at once; the disk follows in the background. */
  add(snapshot: Snapshot, details: Pick<HistoryEntry, 'time' | 'source' | 'author' | 'message'>): void {
    const last = this.entries.at(-1);
    if (last?.id === snapshot.revision) return;
    const hashes = withoutTests(snapshot.hashes);
    const changed = changedPaths(last?.hashes ?? {}, hashes);
    const previous = details.source === 'rollback' ? this.find(snapshot.revision)?.previous : last?.id;
    this.entries = [...this.entries, { id: snapshot.revision, ...details, changed, hashes, previous }].slice(
      -MAX_ENTRIES,
    );
    for (const path of changed) if (hashes[path]) this.unsaved.set(hashes[path], snapshot.files[path] as string);
    this.saving = this.saving.then(() => this.save());
  }

  /** The newest entry of the one revision whose id starts so. */
  find(id: string): HistoryEntry | undefined {
    const matches = this.entries.filter((entry) => entry.id.startsWith(id));
    return matches.every((entry) => entry.id === matches[0]?.id) ? matches.at(-1) : undefined;
  }

  async textOf(hash: string): Promise<string> {
    try {
      return (
        this.unsaved.get(hash) ?? (await promisify(gunzip)(await readFile(join(this.folder, `${hash}.gz`)))).toString()
      );
    } catch (error) {
      throw new UserError(`cannot read the history in ${this.folder}: ${fileFault(error)}`);
    }
  }

  /** What turns the scripts, settings and lists of `from` into those of an entry. */
  async changesTo({ hashes }: HistoryEntry, from: Snapshot): Promise<Changes> {
    const changes: Record<string, string | null> = {};
    for (const path of changedPaths(withoutTests(from.hashes), hashes)) {
      changes[path] = hashes[path] ? await this.textOf(hashes[path]) : null;
    }
    return changes;
  }

  flush(): Promise<void> {
    return this.saving;
  }

  private async load(): Promise<void> {
    const path = join(this.folder, INDEX);
    const text = await readFile(path, 'utf8').catch((error) => {
      // A history that is only out of reach would be overwritten by the next save.
      if (error.code === 'ENOENT' || error.code === 'ENOTDIR') return undefined;
      throw new UserError(`cannot read ${path}: ${fileFault(error)}`);
    });
    if (text === undefined) return;
    const index = parseIndex(text);
    if (index && index.version > FORMAT_VERSION)
      throw new UserError(`${path} was written by a later version of Signalbox`);
    if (index) {
      this.entries = index.entries;
      return;
    }
    const keptIn = `${this.folder}-damaged-${Date.now()}`;
    await rename(this.folder, keptIn);
    this.log.warn({ keptIn }, 'the revision history is damaged; starting a new one');
  }

  private async save(): Promise<void> {
    const { entries, folder, unsaved } = this;
    const needed = new Set(entries.flatMap(({ hashes }) => Object.values(hashes)));
    for (const hash of unsaved.keys()) if (!needed.has(hash)) unsaved.delete(hash);
    try {
      for (const [hash, text] of [...unsaved]) {
        await replaceFile(join(folder, `${hash}.gz`), await promisify(gzip)(text, { level: 1 }));
        unsaved.delete(hash);
      }
      await replaceFile(join(folder, INDEX), JSON.stringify({ version: FORMAT_VERSION, entries }));
      for (const name of await readdir(folder)) {
        if (name.endsWith('.gz') && !needed.has(name.slice(0, -3))) await rm(join(folder, name));
      }
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing)
        this.log.warn({ folder, cause: fileFault(error) }, 'cannot save the revision history; keeping it in memory');
      this.isFailing = true;
    }
  }
}

function parseIndex(text: string): { version: number; entries: HistoryEntry[] } | undefined {
  try {
    const index = JSON.parse(text);
    return index.version > FORMAT_VERSION || index.entries.every((entry: HistoryEntry) => entry.id && entry.hashes)
      ? index
      : undefined;
  } catch {
    return undefined;
  }
}
