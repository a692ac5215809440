import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LOCK = /^(\d+)-(\w*)\.lock$/;

/**
 * Makes the folder, and claims it until the result is called: a second gateway would take the first one's open files
 * for those of a crash. The claim is an empty file, so it can be made on a full disk.
 */
export function lockFolder(directory: string): () => void {
  mkdirSync(directory, { recursive: true, mode: 0o750 });
  const own = `${process.pid}-${startTimeOf(process.pid)}.lock`;
  const unlock = () => rmSync(join(directory, own), { force: true });
  writeFileSync(join(directory, own), '');
  for (const name of readdirSync(directory)) {
    const [, pid, startTime] = LOCK.exec(name) ?? [];
    if (pid === undefined || name === own) continue;
    if (isRunning(Number(pid)) && startTimeOf(Number(pid)) === startTime) {
      unlock();
      throw new Error(`process ${pid} is using it; each gateway needs its own node id or data folder`);
    }
    rmSync(join(directory, name), { force: true });
  }
  return unlock;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Tells a process from a later one with the same id, where the system has /proc. */
function startTimeOf(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'latin1')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'dead' : (fields[19] ?? '');
  } catch {
    return '';
  }
}
