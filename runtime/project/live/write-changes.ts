import { lstat, readFile, realpath, rename, rm } from 'node:fs/promises';
import { basename, dirname, join, relative, sep } from 'node:path';
import { kindOf } from '../../../dsl/text/file-kinds.ts';
import { messageOf, UserError } from '../../host/errors.ts';
import { fileFault } from '../file-errors.ts';
import { findProject } from '../find-project.ts';
import { GATEWAY_FILE } from '../gateway-config.ts';
import { replaceFile, stageFile } from '../replace-file.ts';
import { isInside } from '../scan.ts';
import type { Changes } from '../snapshot.ts';

const MAX_PATH_CHARACTERS = 240;

export class ForbiddenPathError extends UserError {
  constructor(path: string, reason: string) {
    super(`cannot write ${JSON.stringify(path.slice(0, MAX_PATH_CHARACTERS))}: ${reason}`);
  }
}

/** Throws unless the path names a script, settings, a list or a test, and really lies inside the project. */
export async function checkWritable(directory: string, dataDirectory: string, path: string): Promise<void> {
  const refuse = (reason: string) => new ForbiddenPathError(path, reason);
  const steps = path.split('/');
  if (path.length > MAX_PATH_CHARACTERS) throw refuse(`a path may have at most ${MAX_PATH_CHARACTERS} characters`);
  if (/[\\:\p{Cc}]/u.test(path) || steps.some((step) => /^\.{0,2}$/.test(step))) {
    throw refuse('a path is relative to the project folder, with forward slashes and no ".."');
  }
  if (!isDeployable(path)) throw refuse('only scripts, settings in config/, lists in lists/ and tests can be deployed');

  const root = await realpath(directory);
  const real = await followLinks(join(root, path)).catch((error) => {
    throw refuse(fileFault(error));
  });
  if (!isInside(root, real)) throw refuse('a symbolic link leads it out of the project folder');
  if (!isDeployable(relative(root, real).replaceAll(sep, '/')))
    throw refuse('it is a symbolic link to a file that cannot be deployed');
  const data = await followLinks(dataDirectory).catch(() => dataDirectory);
  if (data !== root && isInside(root, data) && isInside(data, real)) throw refuse('it lies in the data folder');
  if (findProject(dirname(real)) !== root) throw refuse('it belongs to another project');
  if ((await lstat(real).catch(() => undefined))?.isDirectory()) throw refuse('it is a folder');
}

/** Writes every change or, as far as the disk allows, none. The paths must have passed `checkWritable`. */
export async function writeChanges(directory: string, changes: Changes): Promise<void> {
  const steps: { target: string; staged?: string; earlier?: Buffer | undefined }[] = [];
  let applied = 0;
  try {
    for (const [path, text] of Object.entries(changes)) {
      const target = text === null ? join(directory, path) : await followLinks(join(directory, path));
      const earlier = await readFile(target).catch(() => undefined);
      steps.push({ target, earlier, ...(text !== null && { staged: await stageFile(target, text) }) });
    }
    for (const { target, staged } of steps) {
      await (staged ? rename(staged, target) : rm(target, { force: true }));
      applied++;
    }
  } catch (error) {
    const undone = await Promise.allSettled([
      ...steps.slice(applied).map(({ staged }) => staged && rm(staged, { force: true })),
      ...steps.slice(0, applied).map(({ target, earlier }) => (earlier ? replaceFile(target, earlier) : rm(target))),
    ]);
    const failure = undone.find((result) => result.status === 'rejected');
    const state = failure ? `and restoring them failed: ${messageOf(failure.reason)}` : 'nothing was changed';
    throw new UserError(`cannot write the project's files: ${fileFault(error)}; ${state}`);
  }
}

function isDeployable(path: string): boolean {
  return kindOf(path) !== undefined && !path.toLowerCase().split('/').includes(GATEWAY_FILE);
}

/** Like `realpath`, for a file that need not exist yet. A link that leads nowhere is an error. */
async function followLinks(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    const isAbsent = (error as NodeJS.ErrnoException).code === 'ENOENT' && !(await lstat(path).catch(() => undefined));
    if (!isAbsent) throw error;
    return join(await followLinks(dirname(path)), basename(path));
  }
}
