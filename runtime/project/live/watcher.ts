import { type FSWatcher, watch } from 'node:fs';

/** Network file systems and a swapped link above the project give no events, so the files are also looked at. */
const POLL_MS = 1000;

/** Project files, and folders or links such as `lists` and `..data`. */
const MAY_MATTER = /\.(featurescript|ya?ml|csv)$|^\.{0,2}[^.]+$/i;

/** Says when the files may have changed. Whether they have, and whether they are finished, is for a scan to find. */
export class FolderWatcher {
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly poll: NodeJS.Timeout;

  constructor(private readonly wake: () => void) {
    this.poll = setInterval(wake, POLL_MS);
  }

  /** Folders are watched rather than files, because saving by rename replaces the file. */
  watch(folders: ReadonlySet<string>): void {
    for (const folder of this.watchers.keys()) if (!folders.has(folder)) this.forget(folder);
    for (const folder of folders) {
      if (this.watchers.has(folder)) continue;
      try {
        const watcher = watch(folder, (event, name) => {
          // The folder itself may have been replaced; the next scan watches the new one.
          if (event === 'rename' && name && folder.endsWith(name)) this.forget(folder);
          if (!name || MAY_MATTER.test(name)) this.wake();
        });
        this.watchers.set(
          folder,
          watcher.on('error', () => this.forget(folder)),
        );
      } catch {
        // The folder has gone, or the system has no watches left: polling covers it.
      }
    }
  }

  stop(): void {
    clearInterval(this.poll);
    this.watch(new Set());
  }

  private forget(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
  }
}
