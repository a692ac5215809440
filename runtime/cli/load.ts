import type { Diagnostic } from '../../dsl/diagnostic.ts';
import type { Files } from '../../dsl/text/file-kinds.ts';
import { isValid, type LoadOptions, loadProject, type ValidProject } from '../project/load-project.ts';
import { painterFor } from './colour.ts';
import { findingsOf } from './reports/report.ts';
import { textReport } from './reports/text.ts';

/** For a command that needs a sound project. If it has errors, they go to standard error, and there is no result. */
export async function loadOrReport(directory = '.', options?: LoadOptions): Promise<ValidProject | undefined> {
  const project = await loadProject(directory, options);
  if (isValid(project)) return project;
  reportErrors(project.diagnostics, project.directory, project.files);
  return undefined;
}

export function reportErrors(diagnostics: readonly Diagnostic[], directory: string, files?: Files): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  process.stderr.write(textReport(findingsOf(errors, directory, files), painterFor(process.stderr)));
}
