import { explainKey } from '../../../dsl/explain/explain.ts';
import { KEY_PARTS, parseSelectionKey } from '../../../dsl/selection-key.ts';
import { painterFor } from '../colour.ts';
import { ExitStatus, print, printJson, UsageError } from '../command.ts';
import { explanationRows } from '../plans/explanation.ts';
import { analyse } from '../plans/load.ts';
import { render } from '../plans/rows.ts';

export async function run([text = '', directory]: string[], { format }: { format: 'text' | 'json' }): Promise<number> {
  const key = parseSelectionKey(text);
  if (!key) throw new UsageError(`"${text}" has too many fields; a key is ${KEY_PARTS.join(':')}`);
  const project = await analyse(directory);
  if (!project) return ExitStatus.Failed;
  // No session is without a platform.
  const explanation = explainKey(project.analysis, { ...key, platform: key.platform || project.config.platform });
  if (format === 'json') printJson(explanation);
  else print(render(explanationRows(explanation), painterFor(process.stdout)));
  return ExitStatus.Fine;
}
