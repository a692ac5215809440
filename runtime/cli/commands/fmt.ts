import { readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasErrors } from '../../../dsl/diagnostic.ts';
import { formatScript } from '../../../dsl/format/format.ts';
import { decodeText } from '../../../dsl/text/decode.ts';
import { kindOf } from '../../../dsl/text/file-kinds.ts';
import { UserError } from '../../host/errors.ts';
import { fileFault } from '../../project/file-errors.ts';
import { replaceFile } from '../../project/replace-file.ts';
import { scanProject } from '../../project/scan.ts';
import { ExitStatus, print } from '../command.ts';
import { reportErrors } from '../load.ts';
import { displayPath } from '../reports/report.ts';

/** Prints the files that it changed, or with `--check` would change. */
export async function run(operands: string[], { check }: { check?: boolean }): Promise<number> {
  const paths = await Promise.all((operands.length > 0 ? operands : ['.']).map(scriptsAt));
  let hasFailed = false;
  for (const path of new Set(paths.flat().map(displayPath))) {
    const source = decodeText(await readFile(path));
    const formatted = formatScript(source, path);
    if (hasErrors(formatted.diagnostics)) {
      reportErrors(formatted.diagnostics, '.');
      hasFailed = true;
      continue;
    }
    const { text } = formatted;
    if (text === source) continue;
    if (check) hasFailed = true;
    else await replaceFile(await realpath(path), text);
    print(path);
  }
  return hasFailed ? ExitStatus.Failed : ExitStatus.Fine;
}

async function scriptsAt(path: string): Promise<string[]> {
  const status = await stat(path).catch((error) => {
    throw new UserError(`cannot format ${path}: ${fileFault(error)}`);
  });
  if (!status.isDirectory()) {
    if (!/\.featurescript$/i.test(path)) throw new UserError(`cannot format ${path}: it is not a .featurescript file`);
    return [path];
  }
  const { files, innerProjects } = await scanProject(path);
  const own = [...files.keys()].filter((file) => kindOf(file) === 'script').map((file) => join(path, file));
  return [...own, ...(await Promise.all(innerProjects.map(scriptsAt))).flat()].sort();
}
