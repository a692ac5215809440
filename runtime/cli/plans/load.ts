import type { Analysis } from '../../../dsl/check/analysis.ts';
import { Compiler } from '../../../dsl/project.ts';
import type { GatewayConfig } from '../../project/gateway-config.ts';
import { loadOrReport } from '../load.ts';

/** If the project has errors, they go to standard error, and there is no result. */
export async function analyse(directory?: string): Promise<{ analysis: Analysis; config: GatewayConfig } | undefined> {
  const project = await loadOrReport(directory);
  if (!project) return undefined;
  const { plugins, config } = project.setup;
  return { analysis: new Compiler(plugins.catalogue).check(project.files), config };
}
