import { createReadStream, createWriteStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';

export const OPEN_SUFFIX = '.tmp';
export const GZIP_SUFFIX = '.log.gz';

/**
 * Moves a complete file to where collectors look. At every step exactly one copy counts, so a crash neither loses the
 * file nor lets it appear twice: the open file while it exists, and after that its compressed form.
 */
export async function publish(path: string, directory: string, gzip: boolean): Promise<void> {
  let source = path;
  if (path.endsWith(OPEN_SUFFIX)) {
    const compressed = path.slice(0, -OPEN_SUFFIX.length) + GZIP_SUFFIX;
    await rm(compressed, { force: true });
    if (gzip && (await compress(path, compressed))) source = compressed;
    await flush(source);
    if (source !== path) await rm(path);
  }
  await rename(source, join(directory, basename(source).replace(/\.tmp$/, '.log')));
  await flush(directory);
}

/** Without room for a second copy, the file goes out as it is, so that it can be collected and make room. */
async function compress(path: string, target: string): Promise<boolean> {
  try {
    await pipeline(createReadStream(path), createGzip(), createWriteStream(target, { mode: 0o640 }));
    return true;
  } catch {
    await rm(target, { force: true });
    return false;
  }
}

async function flush(path: string): Promise<void> {
  const file = await open(path, 'r');
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}
