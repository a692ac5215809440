import { join } from 'node:path';
import type { Logger } from '../host/logger.ts';
import type { LiveProject } from '../project/live/live-project.ts';
import { checkWritable, writeChanges } from '../project/live/write-changes.ts';
import { replaceFile } from '../project/replace-file.ts';
import { changedPaths, type Hashes } from '../project/snapshot.ts';

/**
 * Makes the project folder hold the live files. `expected` is what it held when it was last in line: anything else is
 * someone's work that never went live, and is kept in the data folder before it is overwritten.
 */
export async function installLiveFiles(live: LiveProject, expected: Hashes, log: Logger): Promise<void> {
  const { directory, current } = live;
  const { dataDirectory } = live.setup.config;
  const onDisk = await live.readDisk();
  // Whatever happens below, these files must not be taken for a save, and deployed over the cluster's.
  live.disregardDisk();
  const paths = changedPaths(onDisk.hashes, current.hashes);
  for (const path of paths) await checkWritable(directory, dataDirectory, path);

  const displaced = paths.filter((path) => path in onDisk.files && onDisk.hashes[path] !== expected[path]);
  const keptIn = join(dataDirectory, 'replaced', onDisk.base);
  for (const path of displaced) await replaceFile(join(keptIn, path), onDisk.files[path] as string);
  if (displaced.length > 0) log.warn({ files: displaced, keptIn }, "the cluster's files replace this folder's");

  await writeChanges(directory, Object.fromEntries(paths.map((path) => [path, current.files[path] ?? null])));
  live.noteWritten(current);
}
