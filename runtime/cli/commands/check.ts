import { readFile, stat } from 'node:fs/promises';
import { dirname, relative, resolve } from 'node:path';
import { hasErrors } from '../../../dsl/diagnostic.ts';
import { decodeText } from '../../../dsl/text/decode.ts';
import { kindOf } from '../../../dsl/text/file-kinds.ts';
import { UserError } from '../../host/errors.ts';
import { fileFault } from '../../project/file-errors.ts';
import { findProject } from '../../project/find-project.ts';
import { checkProject } from '../../project/load-project.ts';
import { isInside } from '../../project/scan.ts';
import { loadSetup } from '../../project/setup.ts';
import { painterFor } from '../colour.ts';
import { ExitStatus, plural, print, printJson } from '../command.ts';
import { githubReport, jsonReport, sarifReport } from '../reports/machine.ts';
import { displayPath, type Finding, findingsOf } from '../reports/report.ts';
import { tally, textReport } from '../reports/text.ts';

interface Options {
  readonly format: 'text' | 'json' | 'sarif' | 'github';
  readonly strict?: boolean;
}

interface Verdict {
  readonly findings: Finding[];
  readonly fileCount: number;
}

export async function run(operands: string[], { format, strict }: Options): Promise<number> {
  const { projects, looseScripts } = await sortOut(operands.length > 0 ? operands : ['.']);
  const verdicts: Verdict[] = [];
  for (const [directory, paths] of projects) verdicts.push(await checkFolder(directory, paths));
  if (looseScripts.length > 0) verdicts.push(await checkLooseScripts(looseScripts));

  const findings = verdicts.flatMap((verdict) => verdict.findings);
  if (format === 'json') printJson(jsonReport(findings));
  else if (format === 'sarif') printJson(sarifReport(findings));
  else if (format === 'github') for (const line of githubReport(findings)) print(line);
  else
    printText(
      findings,
      verdicts.reduce((sum, { fileCount }) => sum + fileCount, 0),
    );
  return hasErrors(findings) || (strict && findings.length > 0) ? ExitStatus.Failed : ExitStatus.Fine;
}

async function sortOut(
  operands: readonly string[],
): Promise<{ projects: Map<string, string[]>; looseScripts: string[] }> {
  const projects = new Map<string, string[]>();
  const looseScripts: string[] = [];
  for (const operand of operands) {
    const path = resolve(operand);
    const status = await stat(path).catch((error) => {
      throw new UserError(`cannot check ${operand}: ${fileFault(error)}`);
    });
    const directory = status.isDirectory() ? (findProject(path) ?? path) : findProject(dirname(path));
    if (directory) projects.set(directory, [...(projects.get(directory) ?? []), path]);
    else if (/\.featurescript$/i.test(path)) looseScripts.push(path);
    else throw new UserError(`${operand} is not a .featurescript file, and no folder above it has a signalbox.yaml`);
  }
  return { projects, looseScripts };
}

/** An error anywhere would have the reload refused, so `paths` only narrows the warnings. */
async function checkFolder(directory: string, paths: readonly string[]): Promise<Verdict> {
  const { diagnostics, files } = await checkProject(directory);
  const shown = diagnostics.filter(
    ({ severity, file }) => severity === 'error' || paths.some((path) => isInside(path, resolve(directory, file))),
  );
  const fileCount = 1 + Object.keys(files).filter((file) => kindOf(file) !== 'test').length;
  return { findings: findingsOf(shown, directory, files), fileCount };
}

/** Scripts outside any project are checked together, against the built-in features. */
async function checkLooseScripts(paths: readonly string[]): Promise<Verdict> {
  const { Compiler } = await import('../../../dsl/project.ts');
  const root = resolve('/');
  const { setup, diagnostics: setupDiagnostics } = await loadSetup(root, { gatewayFile: '' });
  // Escaped, because a project ignores hidden folders.
  const nameOf = (path: string) => `_${encodeURIComponent(relative(root, path))}`;
  const files = Object.fromEntries(
    await Promise.all(paths.map(async (path) => [nameOf(path), decodeText(await readFile(path))])),
  );
  const diagnostics = setup ? new Compiler(setup.plugins.catalogue).check(files).diagnostics : setupDiagnostics;
  const restore = (text: string) =>
    paths.reduce((result, path) => result.replaceAll(nameOf(path), displayPath(path)), text);
  const restored = diagnostics.map((found) => ({
    ...found,
    file: restore(found.file),
    message: restore(found.message),
  }));
  return { findings: findingsOf(restored, '.'), fileCount: paths.length };
}

function printText(findings: readonly Finding[], fileCount: number): void {
  if (findings.length > 0) print(textReport(findings, painterFor(process.stdout)));
  print(`Checked ${plural(fileCount, 'file')}: ${findings.length > 0 ? tally(findings) : 'no problems'}.`);
}
