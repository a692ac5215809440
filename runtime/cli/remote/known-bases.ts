import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileFault } from '../../project/file-errors.ts';
import { replaceFile } from '../../project/replace-file.ts';

const FORMAT_VERSION = 1;
const FILE = join('.signalbox', 'deployed.json');

/** By URL, the base at which a folder last agreed with each gateway. */
export async function knownBases(directory: string): Promise<Record<string, string>> {
  try {
    const { version, bases } = JSON.parse(await readFile(join(directory, FILE), 'utf8'));
    return version === FORMAT_VERSION ? { ...bases } : {};
  } catch {
    return {};
  }
}

export async function rememberBase(directory: string, url: string, base: string): Promise<void> {
  const bases = { ...(await knownBases(directory)), [url]: base };
  await replaceFile(join(directory, FILE), `${JSON.stringify({ version: FORMAT_VERSION, bases })}\n`).catch((error) => {
    process.stderr.write(
      `warning: cannot write ${FILE}: ${fileFault(error)}; the next deploy will need --base ${base}\n`,
    );
  });
}
