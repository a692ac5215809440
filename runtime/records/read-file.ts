import { open } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf } from '../host/errors.ts';
import type { FileEntry } from './format.ts';
import { type Damage, ForeignFileError, Scanner } from './scanner.ts';

export interface ReadOptions {
  readonly sizeLimit?: number;
  /** Hears how many bytes of the file have been read. */
  progress?(bytes: number): void;
}

const GZIP_MAGIC = 0x1f8b;
const CHUNK_BYTES = 64 << 10;

/** Streams a record file, compressed or not, in batches. Whatever is wrong with it comes as `Damage`, in its place. */
export async function* readRecordFile(path: string, options: ReadOptions = {}): AsyncGenerator<(FileEntry | Damage)[]> {
  const file = await open(path);
  const scanner = new Scanner(options.sizeLimit);
  let offset = 0;
  let records = 0;
  let last: FileEntry | Damage | undefined;
  let isDamaged = false;
  const scan = (chunk?: Buffer) => {
    const batch = [...scanner.push(chunk)];
    if (!last && batch[0]?.kind === 'damage') throw new ForeignFileError('it is not a Signalbox record file');
    for (const { kind } of batch) {
      if (kind === 'record') records++;
      isDamaged ||= kind === 'damage';
    }
    last = batch.at(-1) ?? last;
    offset += chunk?.length ?? 0;
    return batch;
  };
  const damage = (cause: string): Damage[] => [{ kind: 'damage', offset, cause }];
  try {
    const { buffer: start } = await file.read(Buffer.alloc(2), 0, 2, 0);
    const raw = file.createReadStream({ start: 0, highWaterMark: CHUNK_BYTES, autoClose: false });
    const isCompressed = start.readUInt16BE() === GZIP_MAGIC;
    const bytes: Readable = isCompressed ? pipeline(raw, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}) : raw;
    try {
      for await (const chunk of bytes) {
        yield scan(chunk);
        options.progress?.(raw.bytesRead);
      }
    } catch (error) {
      if (!String((error as NodeJS.ErrnoException).code).startsWith('Z_')) throw error;
      yield damage(`the compression is damaged: ${messageOf(error)}`);
      return;
    }
    yield scan();
    if (!last) throw new ForeignFileError('it is empty');
    if (isDamaged) return;
    if (last.kind !== 'footer') yield damage('there is no footer: the file is still being written, or was cut short');
    else if (last.records !== records)
      yield damage(`the footer counts ${last.records} records, but there are ${records}`);
  } finally {
    await file.close();
  }
}
