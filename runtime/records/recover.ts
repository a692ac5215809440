import { createReadStream, createWriteStream } from 'node:fs';
import { appendFile, rm, stat, truncate } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { encodeFooter } from './format.ts';
import { OPEN_SUFFIX } from './publish.ts';
import { Scanner } from './scanner.ts';

export interface Recovery {
  readonly records: number;
  readonly tornBytes: number;
  /** Where the bytes that were cut off are kept. */
  readonly tornFile: string | undefined;
  /** False if the file held nothing, and is gone. */
  readonly isKept: boolean;
}

/** Completes a file that its writer left open. A torn tail is cut off; sound records behind damage stay. */
export async function recover(path: string, now: number): Promise<Recovery> {
  const scanner = new Scanner();
  let records = 0;
  let hasFooter = false;
  let tornAt: number | undefined;
  const scan = (chunk?: Buffer) => {
    for (const entry of scanner.push(chunk)) {
      tornAt = entry.kind === 'damage' ? entry.offset : undefined;
      hasFooter = entry.kind === 'footer' && entry.records === records;
      if (entry.kind === 'record') records++;
    }
  };
  for await (const chunk of createReadStream(path)) scan(chunk);
  scan();
  const tornBytes = tornAt === undefined ? 0 : (await stat(path)).size - tornAt;
  const tornFile = tornAt === undefined ? undefined : `${path.slice(0, -OPEN_SUFFIX.length)}.torn`;
  if (tornFile !== undefined) {
    await pipeline(createReadStream(path, { start: tornAt }), createWriteStream(tornFile, { mode: 0o640 }));
    await truncate(path, tornAt);
  }
  if (records === 0) await rm(path);
  else if (!hasFooter) await appendFile(path, encodeFooter({ timeMs: now, records, recovered: true, tornBytes }));
  return { records, tornBytes, tornFile, isKept: records > 0 };
}
