import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { isIgnoredName, kindOf } from '../../dsl/text/file-kinds.ts';
import { fileFault } from './file-errors.ts';
import { GATEWAY_FILE } from './gateway-config.ts';

export interface FileStatus {
  /** Changes whenever the file does. */
  readonly stamp: string;
  readonly size: number;
  /** It is a link out of the project, or to another kind of file. The gateway reads it; the admin API leaves it alone. */
  readonly isOutside: boolean;
  /** Why it cannot be read. */
  readonly fault?: string;
}

export interface Scan {
  /** By path in the project. */
  readonly files: ReadonlyMap<string, FileStatus>;
  /** The real folders in which a change could matter. */
  readonly folders: ReadonlySet<string>;
  /** Folders with a `signalbox.yaml` of their own, which were skipped. */
  readonly innerProjects: readonly string[];
}

export function isInside(folder: string, path: string): boolean {
  const steps = relative(folder, path);
  return steps !== '..' && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}

/** Finds a project's scripts, settings, lists and tests. It follows symbolic links. */
export async function scanProject(directory: string, dataDirectory?: string): Promise<Scan> {
  const files = new Map<string, FileStatus>();
  const folders = new Set<string>();
  const innerProjects: string[] = [];
  const root = await realpath(directory).catch(() => directory);
  const fail = (path: string, fault: string) => files.set(path, { stamp: fault, size: 0, isOutside: false, fault });

  async function visitFolder(prefix: string, folder: string, ancestors: readonly string[]): Promise<void> {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error) => {
      if (prefix === '' || /^(config|lists)\//.test(prefix)) fail(prefix || '.', fileFault(error));
      return [];
    });
    if (prefix && entries.some(({ name }) => name === GATEWAY_FILE)) {
      innerProjects.push(join(directory, prefix));
      return;
    }
    folders.add(folder);
    const visits = entries.map(async (entry) => {
      const path = prefix + entry.name;
      if (isIgnoredName(entry.name) || (entry.isFile() && !kindOf(path))) return;
      if (join(directory, path) === dataDirectory) return;
      try {
        const real = entry.isSymbolicLink() ? await realpath(join(folder, entry.name)) : join(folder, entry.name);
        const status = await stat(real);
        if (status.isDirectory()) {
          if (!ancestors.some((ancestor) => isInside(real, ancestor)))
            await visitFolder(`${path}/`, real, [...ancestors, real]);
        } else if (kindOf(path) && status.isFile()) {
          const stamp = `${status.ino} ${status.size} ${status.mtimeMs} ${status.ctimeMs}`;
          files.set(path, {
            stamp,
            size: status.size,
            isOutside: !isInside(root, real) || kindOf(path) !== kindOf(prefix + basename(real)),
          });
          folders.add(dirname(real));
        } else if (kindOf(path)) {
          fail(path, 'it is not a regular file');
        }
      } catch (error) {
        if (kindOf(path)) fail(path, fileFault(error));
      }
    });
    await Promise.all(visits);
  }

  await visitFolder('', root, [root]);
  return { files, folders, innerProjects };
}

/** The paths that were added, removed or touched. */
export function touchedPaths(before: Scan, after: Scan): string[] {
  const paths = new Set([...before.files.keys(), ...after.files.keys()]);
  return [...paths].filter((path) => before.files.get(path)?.stamp !== after.files.get(path)?.stamp);
}
