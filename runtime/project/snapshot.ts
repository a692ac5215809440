import { createHash, webcrypto } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Diagnostic, diagnosticAt } from '../../dsl/diagnostic.ts';
import { decodeText } from '../../dsl/text/decode.ts';
import { type Files, kindOf } from '../../dsl/text/file-kinds.ts';
import { fileFault } from './file-errors.ts';
import type { FileStatus, Scan } from './scan.ts';

const MAX_FILE_MEGABYTES = 128;
const BACKGROUND_HASH_CHARACTERS = 256 * 1024;

/** New text by path; `null` removes the file. */
export type Changes = Readonly<Record<string, string | null>>;

/** The SHA-256 of each file's text, by path. */
export type Hashes = Readonly<Record<string, string>>;

interface Entry {
  readonly text: string;
  readonly hash: string;
  /** Unset for text that is not from the disk. */
  readonly status?: FileStatus;
}

/** The files of a project at one moment. */
export class Snapshot {
  readonly files: Files;
  readonly hashes: Hashes;
  /** Names the scripts, settings and lists: what the gateway runs. */
  readonly revision: string;
  /** Names all the files, tests too: what a deploy starts from. */
  readonly base: string;
  /** One for each file that could not be read. */
  readonly diagnostics: readonly Diagnostic[];

  private constructor(private readonly entries: ReadonlyMap<string, Entry>) {
    const sorted = [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
    const readable = sorted.filter(([, { status }]) => !status?.fault);
    this.files = Object.fromEntries(readable.map(([path, { text }]) => [path, text]));
    this.hashes = Object.fromEntries(readable.map(([path, { hash }]) => [path, hash]));
    this.revision = nameOf(withoutTests(this.hashes));
    this.base = nameOf(this.hashes);
    this.diagnostics = sorted.flatMap(([file, { status }]) => {
      if (!status?.fault) return [];
      const location = { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
      return diagnosticAt(
        location,
        kindOf(file) === 'test' ? 'warning' : 'error',
        'unreadable-file',
        `cannot read ${file}: ${status.fault}`,
      );
    });
  }

  /** Files that have not been touched since `earlier` are not read again. */
  static async read(directory: string, scan: Scan, earlier?: Snapshot): Promise<Snapshot> {
    const entries = new Map<string, Entry>();
    for (const [path, status] of scan.files) {
      const known = earlier?.entries.get(path);
      const isCurrent = known?.status?.stamp === status.stamp && !known.status.fault;
      entries.set(path, isCurrent ? known : await readEntry(join(directory, path), status));
    }
    return new Snapshot(entries);
  }

  async with(changes: Changes): Promise<Snapshot> {
    const entries = new Map(this.entries);
    for (const [path, text] of Object.entries(changes)) {
      if (text === null) entries.delete(path);
      else if (kindOf(path) && text !== this.files[path])
        entries.set(path, await entryOf(text.replace(/^\uFEFF+/, '')));
    }
    return new Snapshot(entries);
  }

  isOutside(path: string): boolean {
    return this.entries.get(path)?.status?.isOutside ?? false;
  }
}

export function withoutTests<Value>(byPath: Readonly<Record<string, Value>>): Record<string, Value> {
  return Object.fromEntries(Object.entries(byPath).filter(([path]) => kindOf(path) !== 'test'));
}

export function changedPaths(before: Hashes, after: Hashes): string[] {
  return Object.keys({ ...before, ...after })
    .filter((path) => before[path] !== after[path])
    .sort();
}

async function readEntry(path: string, status: FileStatus): Promise<Entry> {
  const failed = (fault: string) => ({ text: '', hash: '', status: { ...status, fault } });
  if (status.fault) return failed(status.fault);
  if (status.size > MAX_FILE_MEGABYTES * 2 ** 20) return failed(`a file may hold at most ${MAX_FILE_MEGABYTES} MB`);
  try {
    const text = decodeText(await readFile(path));
    if (text.startsWith('PK\x03\x04')) return failed('it is a workbook or an archive; save it as text');
    return { ...(await entryOf(text)), status };
  } catch (error) {
    return failed(fileFault(error));
  }
}

async function entryOf(text: string): Promise<Entry> {
  if (text.length < BACKGROUND_HASH_CHARACTERS) return { text, hash: sha256(text) };
  return { text, hash: Buffer.from(await webcrypto.subtle.digest('SHA-256', Buffer.from(text))).toString('hex') };
}

function nameOf(hashes: Hashes): string {
  return sha256(JSON.stringify(hashes)).slice(0, 12);
}

function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
