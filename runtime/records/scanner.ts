import { messageOf } from '../host/errors.ts';
import { decodeEntry, type FileEntry, FORMAT_NAME, FORMAT_VERSION, Tag } from './format.ts';

export const DEFAULT_SIZE_LIMIT = 64 << 20;

export interface Damage {
  readonly kind: 'damage';
  readonly offset: number;
  readonly cause: string;
}

/** The file is of no kind that this version reads. */
export class ForeignFileError extends Error {
  override readonly name = 'ForeignFileError';
}

/** A tag, a length of up to five bytes, and the first byte of the body. */
const LOOKAHEAD = 7;
/** Each kind of entry starts with its field 1. */
const FIRST_BYTES: Readonly<Record<number, number>> = { [Tag.header]: 0x0a, [Tag.record]: 0x08, [Tag.footer]: 0x08 };
/** After damage, a longer entry is taken for noise, rather than read to find out. */
const MAX_RESYNC_BYTES = 1 << 20;

/** Reads the bytes of a record file, in pieces of any size. After damage it looks for the next sound record. */
export class Scanner {
  private chunks: Buffer[] = [];
  private held = 0;
  private needed = 0;
  private offset = 0;
  private isLost = false;

  constructor(private readonly sizeLimit = DEFAULT_SIZE_LIMIT) {}

  /** Without a chunk, the file has ended. */
  *push(chunk?: Buffer): Generator<FileEntry | Damage> {
    if (chunk) this.held += chunk.length;
    if (chunk) this.chunks.push(chunk);
    if (chunk && this.held < this.needed) return;
    const bytes = Buffer.concat(this.chunks);
    let at = 0;
    this.needed = 0;
    while (at < bytes.length && (!chunk || at + LOOKAHEAD <= bytes.length)) {
      const result = this.read(bytes, at, !chunk);
      if (result === undefined) break;
      const offset = this.offset + at;
      if (typeof result === 'string') {
        if (!this.isLost) yield { kind: 'damage', offset, cause: result };
        this.isLost = true;
        at++;
        continue;
      }
      this.isLost = false;
      at = result.end;
      yield result.entry;
    }
    this.offset += at;
    this.held = bytes.length - at;
    this.chunks = [bytes.subarray(at)];
  }

  /** An entry, or why there is none, or `undefined` if more bytes are needed. */
  private read(bytes: Buffer, at: number, isEnd: boolean): { entry: FileEntry; end: number } | string | undefined {
    const tag = bytes[at] as number;
    const isFirst = this.offset + at === 0;
    if (!(tag in FIRST_BYTES) || isFirst !== (tag === Tag.header)) return 'no record starts here';
    let length = 0;
    let start = at + 1;
    for (let factor = 1, byte = 0x80; byte >= 0x80 && start < at + 6; factor *= 128) {
      byte = bytes[start++] ?? 0;
      length += (byte & 0x7f) * factor;
    }
    if (start < bytes.length && bytes[start] !== FIRST_BYTES[tag]) return 'no record starts here';
    if (length > (this.isLost ? MAX_RESYNC_BYTES : this.sizeLimit))
      return `a record of ${length} bytes is over the size limit`;
    const end = start + length;
    // A footer has no checksum: it is known by being last.
    if (tag === Tag.footer && end < bytes.length) return 'no record starts here';
    if (end > bytes.length || (tag === Tag.footer && !isEnd)) {
      if (isEnd) return `the tail is torn: the last ${bytes.length - at} bytes are part of a record`;
      this.needed = end - at;
      return undefined;
    }
    let entry: FileEntry;
    try {
      entry = decodeEntry(tag, bytes.subarray(start, end));
    } catch (error) {
      return `a record is damaged: ${messageOf(error)}`;
    }
    if (entry.kind === 'header' && entry.format !== FORMAT_NAME) return 'no header starts here';
    if (entry.kind === 'header' && entry.version !== FORMAT_VERSION) {
      throw new ForeignFileError(
        `its format is version ${entry.version}, and this Signalbox reads version ${FORMAT_VERSION}`,
      );
    }
    return { entry, end };
  }
}
