import { isDeepStrictEqual } from 'node:util';
import { diffProjects } from '../../../dsl/diff/diff.ts';
import type { GatewayConfig } from '../../project/gateway-config.ts';
import { painterFor } from '../colour.ts';
import { ExitStatus, plural, print, printJson } from '../command.ts';
import { changeRows } from '../plans/changes.ts';
import { analyse } from '../plans/load.ts';
import { render } from '../plans/rows.ts';

export async function run(
  [oldDirectory, newDirectory]: string[],
  { format }: { format: 'text' | 'json' },
): Promise<number> {
  const before = await analyse(oldDirectory);
  const after = await analyse(newDirectory);
  if (!before || !after) return ExitStatus.Failed;
  const changes = diffProjects(before.analysis, after.analysis);
  const needsRestart = !isDeepStrictEqual(comparable(before.config), comparable(after.config));
  if (format === 'json') printJson({ changes, needsRestart });
  else {
    const plans = new Set(changes.flatMap((change) => change.plans));
    const summary =
      changes.length > 0 ? `${plural(changes.length, 'change')} to ${plural(plans.size, 'plan')}.` : 'No plan changes.';
    const restart = needsRestart ? ' signalbox.yaml differs, which takes a restart.' : '';
    print(render([...changeRows(changes), { text: summary + restart }], painterFor(process.stdout)));
  }
  return ExitStatus.Fine;
}

/** The data directory is absolute, so two copies of a project always differ in it. */
function comparable(config: GatewayConfig): GatewayConfig {
  return { ...config, dataDirectory: '' };
}
