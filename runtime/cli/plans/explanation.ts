import type { ExplainedBlock, ExplainedList, ExplainedSettings, Explanation } from '../../../dsl/explain/explain.ts';
import { outline, type PlanNode } from '../../../dsl/explain/nodes.ts';
import { describeOrigin, placeOf, type Row } from './rows.ts';

export function explanationRows({ key, plans, blocks, scripts, settings, lists }: Explanation): Row[] {
  const nodesByScript = new Map(scripts.map(({ name, nodes }) => [name, nodes]));
  const matching =
    plans.length > 0 ? `takes its blocks from ${plans.map((plan) => `"${plan}"`).join(', ')}` : 'matches no plan';
  return [
    { text: `The key "${key}" ${matching}.` },
    ...blocks.flatMap((block) => blockRows(block, nodesByScript)),
    ...settings.flatMap(settingsRows),
    ...(lists.length > 0 ? [{ text: '' }, { text: 'lists', style: 'bold' } as const, ...lists.map(listRow)] : []),
  ];
}

function blockRows(block: ExplainedBlock, scripts: ReadonlyMap<string, readonly PlanNode[]>): Row[] {
  const lines = outline(block.nodes, (name) => scripts.get(name) ?? []);
  const families = block.alsoServes.map((point) => point.split('_')[0]);
  return [
    { text: '' },
    { text: `${block.phase} ${block.point}`, style: 'bold', note: `from ${describeOrigin(block)}` },
    ...block.overrides.map((origin) => ({ text: '', note: `overrides ${describeOrigin(origin)}` })),
    ...(families.length > 0 ? [{ text: '', note: `also serves ${families.join(', ')}` }] : []),
    ...lines.map(({ text, location }) => ({ text: `  ${text}`, note: placeOf(location) })),
    ...(lines.length === 0 ? [{ text: '  (nothing)' }] : []),
  ];
}

function settingsRows({ name, isComplete, values }: ExplainedSettings): Row[] {
  if (isComplete && values.length === 0) return [];
  return [
    { text: '' },
    { text: `settings of ${name}`, style: 'bold' },
    ...(isComplete ? [] : [{ text: '  a required value is missing, so it cannot start', style: 'yellow' } as const]),
    ...values.map(({ path, value, origin }) => ({
      text: `  ${path}: ${JSON.stringify(value)}`,
      note: origin ? `from ${describeOrigin(origin)}` : 'default',
    })),
  ];
}

function listRow({ name, file, match, size }: ExplainedList): Row {
  if (!file) return { text: `  ${name}: no file for this key, so nothing matches` };
  return { text: `  ${name}: ${size} ${size === 1 ? 'entry' : 'entries'}, ${match} match`, note: file };
}
