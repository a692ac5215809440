import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as endOfTurn } from 'node:timers/promises';
import { type Diagnostic, diagnosticAt } from '../../dsl/diagnostic.ts';
import { countLines } from '../../dsl/lists/list-reader.ts';
import { decodeText } from '../../dsl/text/decode.ts';
import { type Files, kindOf } from '../../dsl/text/file-kinds.ts';
import { fileFault } from './file-errors.ts';
import type { FileStatus, Scan } from './scan.ts';

const MAX_FILE_MEGABYTES = 128;
const HASHED_AT_ONCE = 256 * 1024;

/** New text by path; `null` removes the file. */
export type Changes = Readonly<Record<string, string | null>>;

/** The SHA-256 of each file's text, by path. */
export type Hashes = Readonly<Record<string, string>>;

interface Entry {
  readonly text: string;
  readonly hash: string;
  /** Unset for text that is not from the disk. */
  readonly status?: FileStatus;
  /** The first line that seems to be in a code page other than Latin-1. */
  readonly garbledLine?: number | undefined;
}

/** The files of a project at one moment. */
export class Snapshot {
  readonly files: Files;
  readonly hashes: Hashes;
  /** Names the scripts, settings and lists: what the gateway runs. */
  readonly revision: string;
  /** Names all the files, tests too: what a deploy starts from. */
  readonly base: string;
  /** One for each file that could not be read, or not for certain. */
  readonly diagnostics: readonly Diagnostic[];

  private constructor(private readonly entries: ReadonlyMap<string, Entry>) {
    const sorted = [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
    const readable = sorted.filter(([, { status }]) => !status?.fault);
    this.files = Object.fromEntries(readable.map(([path, { text }]) => [path, text]));
    this.hashes = Object.fromEntries(readable.map(([path, { hash }]) => [path, hash]));
    this.revision = nameOf(withoutTests(this.hashes));
    this.base = nameOf(this.hashes);
    this.diagnostics = sorted.flatMap(diagnose);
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
    const bytes = await readFile(path);
    const text = decodeText(bytes);
    if (text.startsWith('PK\x03\x04')) return failed('it is a workbook or an archive; save it as text');
    return { ...(await entryOf(text)), status, garbledLine: findGarbledLine(bytes, text) };
  } catch (error) {
    return failed(fileFault(error));
  }
}

/** Western text has its accents one or two at a time. Cyrillic or Chinese, misread as Latin-1, is all accents. */
function findGarbledLine(bytes: Buffer, text: string): number | undefined {
  const at = isUtf8(bytes) || bytes.includes(0) ? -1 : text.search(/(?![«»°·\xa0])[\x80-\xff]{4}/);
  return at < 0 ? undefined : countLines(text, at);
}

function diagnose([file, { status, garbledLine }]: [string, Entry]): Diagnostic[] {
  const line = garbledLine ?? 1;
  const location = { file, line, column: 1, endLine: line, endColumn: 1 };
  if (status?.fault) {
    const severity = kindOf(file) === 'test' ? 'warning' : 'error';
    return [diagnosticAt(location, severity, 'unreadable-file', `cannot read ${file}: ${status.fault}`)];
  }
  const message = 'this line was read as Latin-1, but seems to be in another code page; save the file as UTF-8';
  return garbledLine ? [diagnosticAt(location, 'warning', 'unknown-encoding', message)] : [];
}

async function entryOf(text: string): Promise<Entry> {
  if (text.length < HASHED_AT_ONCE) return { text, hash: sha256(text) };
  // In parts, so that traffic goes on between them. A part never ends inside a surrogate pair.
  const hash = createHash('sha256');
  for (let start = 0, end = 0; start < text.length; start = end) {
    await endOfTurn();
    end = start + HASHED_AT_ONCE;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    hash.update(text.slice(start, end));
  }
  return { text, hash: hash.digest('hex') };
}

function nameOf(hashes: Hashes): string {
  return sha256(JSON.stringify(hashes)).slice(0, 12);
}

function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
