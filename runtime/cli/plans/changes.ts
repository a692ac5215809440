import { listOf } from '../../../dsl/check/names.ts';
import type { Change } from '../../../dsl/diff/diff.ts';
import type { DiffLine } from '../../../dsl/diff/lines.ts';
import type { Entries } from '../../../dsl/diff/lists.ts';
import { describeOrigin, placeOf, type Row } from './rows.ts';

const CONTEXT_LINES = 3;

const MARKS = {
  added: { mark: '+', style: 'green' },
  removed: { mark: '-', style: 'red' },
  changed: { mark: '~', style: 'yellow' },
  kept: { mark: ' ', style: undefined },
} as const;

/** By plan, then by point. Plans that change alike share a heading. */
export function changeRows(changes: readonly Change[]): Row[] {
  const sections = new Map<string, Row[]>();
  for (const change of changes) {
    const heading = `plan ${listOf(
      change.plans.map((plan) => `"${plan}"`),
      'and',
      20,
    )}`;
    const places = change.places.map(({ phase, point }) => `${phase} ${point}`).join(', ');
    const rows = sections.get(heading) ?? [{ text: heading, style: 'bold' }];
    sections.set(heading, rows.concat({ text: `  ${places || 'anywhere'}`, style: 'cyan' }, detailRows(change)));
  }
  return [...sections.values()].flatMap((rows) => [...rows, { text: '' }]);
}

function detailRows(change: Change): Row[] {
  if (change.kind === 'block') {
    const { before, after, lines } = change;
    const isMoved = before && after && before.plan !== after.plan;
    return [
      ...(isMoved ? [row('kept', `now from ${describeOrigin(after)}, was from ${describeOrigin(before)}`)] : []),
      ...lineRows(lines),
    ];
  }
  if (change.kind === 'settings') {
    const shown = (value: unknown) => JSON.stringify(value) ?? 'unset';
    return change.values.map(({ path, before, after }) =>
      row('changed', `setting ${change.name}.${path}: ${shown(before)} → ${shown(after)}`),
    );
  }
  const { name, before, after } = change;
  const rebound = (['file', 'match'] as const).filter((property) => before[property] !== after[property]);
  return [
    ...rebound.map((property) =>
      row('changed', `list "${name}" ${property}: ${before[property] ?? 'none'} → ${after[property] ?? 'none'}`),
    ),
    ...(['added', 'removed', 'changed'] as const)
      .filter((kind) => change[kind].count > 0)
      .map((kind) => row(kind, `list "${name}": ${describeEntries(change[kind])}`)),
  ];
}

function lineRows(lines: readonly DiffLine[]): Row[] {
  const isShown = lines.map((_, index) =>
    lines.slice(Math.max(index - CONTEXT_LINES, 0), index + CONTEXT_LINES + 1).some(({ change }) => change !== 'kept'),
  );
  // However far above, the calls and conditions that lead to a change are part of it.
  let depth = 0;
  for (const [index, { text }] of [...lines.entries()].reverse()) {
    const indentation = text.search(/\S/);
    isShown[index] ||= indentation < depth;
    if (isShown[index]) depth = indentation;
  }
  return lines.flatMap(({ change, text, location }, index) => {
    if (isShown[index]) return [row(change, text, change === 'kept' ? undefined : placeOf(location))];
    return index === 0 || isShown[index - 1] ? [row('kept', text.replace(/\S.*/s, '…'))] : [];
  });
}

function describeEntries({ count, examples }: Entries): string {
  return examples.join(', ') + (count > examples.length ? ` and ${count - examples.length} more` : '');
}

function row(kind: keyof typeof MARKS, text: string, note?: string): Row {
  const { mark, style } = MARKS[kind];
  return { text: `  ${mark} ${text}`, style, note };
}
