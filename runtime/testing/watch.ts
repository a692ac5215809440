import { once } from 'node:events';
import { relative, sep } from 'node:path';
import { watch } from 'chokidar';
import { isIgnoredName } from '../../dsl/text/file-kinds.ts';

const QUIET_MS = 80;
const SOURCE = /\.(featurescript|ya?ml|csv|[cm]?[jt]s)$/i;

/** Runs `action` now, and again after each burst of changes to the project, plugins included, until interrupted. */
export async function onEachChange(directory: string, action: () => Promise<void>): Promise<void> {
  const ignored = (path: string) =>
    relative(directory, path)
      .split(sep)
      .some((name) => name !== '' && isIgnoredName(name));
  const watcher = watch(directory, { ignoreInitial: true, ignored });
  await once(watcher, 'ready');
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      let running = action().catch(reject);
      watcher.on('error', reject).on('all', (_event, path) => {
        if (!SOURCE.test(path)) return;
        clearTimeout(timer);
        timer = setTimeout(() => {
          running = running.then(action).catch(reject);
        }, QUIET_MS);
      });
      process.once('SIGINT', resolve).once('SIGTERM', resolve);
    });
  } finally {
    clearTimeout(timer);
    await watcher.close();
  }
}
