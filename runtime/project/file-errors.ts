import { messageOf } from '../host/errors.ts';

const FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a file is in the way',
  ELOOP: 'its symbolic links form a loop',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
};

/** Why a file operation failed, in plain words. */
export function fileFault(error: unknown): string {
  return FAULTS[(error as NodeJS.ErrnoException | undefined)?.code ?? ''] ?? messageOf(error);
}
