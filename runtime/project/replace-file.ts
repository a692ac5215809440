import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/** Writes the content under a hidden name beside `path`, with the mode of the file that it is to replace. */
export async function stageFile(path: string, content: string | Uint8Array): Promise<string> {
  const staged = join(dirname(path), `.${randomUUID()}.tmp`);
  const mode = (await stat(path).catch(() => undefined))?.mode;
  await mkdir(dirname(path), { recursive: true });
  const file = await open(staged, 'wx');
  try {
    if (mode !== undefined) await file.chmod(mode);
    await file.writeFile(content);
    await file.datasync();
    return staged;
  } catch (error) {
    await rm(staged, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}

/** A reader sees the old content or the new, even after a crash. */
export async function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  await rename(await stageFile(path, content), path);
}
