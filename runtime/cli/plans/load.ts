import type { Analysis } from '../../../dsl/check/analysis.ts';
import { hasErrors } from '../../../dsl/diagnostic.ts';
import type { GatewayConfig } from '../../project/gateway-config.ts';
import { checkProject } from '../../project/load-project.ts';
import { reportErrors } from '../load.ts';

/** If the project has errors, they go to standard error, and there is no result. */
export async function analyse(folder = '.'): Promise<{ analysis: Analysis; config: GatewayConfig } | undefined> {
  const { analysis, setup, diagnostics, directory, files } = await checkProject(folder);
  if (analysis && setup && !hasErrors(diagnostics)) return { analysis, config: setup.config };
  reportErrors(diagnostics, directory, files);
  return undefined;
}
