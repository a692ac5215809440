import type { Origin } from '../../../dsl/explain/explain.ts';
import type { Location } from '../../../dsl/program.ts';
import { type Paint, printable } from '../colour.ts';

export interface Row {
  readonly text: string;
  readonly style?: Parameters<Paint>[0];
  /** Shown dimly, in a column on the right. */
  readonly note?: string;
}

const WIDEST_ALIGNED = 76;

export function render(rows: readonly Row[], paint: Paint): string {
  const width = rows.reduce(
    (widest, { text, note }) => (note && text.length <= WIDEST_ALIGNED ? Math.max(widest, text.length) : widest),
    0,
  );
  return rows
    .map(({ text, style, note }) => {
      const shown = style ? paint(style, printable(text)) : printable(text);
      return note ? shown + ' '.repeat(Math.max(width - text.length, 0) + 2) + paint('dim', printable(note)) : shown;
    })
    .join('\n');
}

export function placeOf({ file, line }: Location): string {
  return `${file}:${line}`;
}

export function describeOrigin({ plan, location }: Origin): string {
  return `"${plan}" ${placeOf(location)}`;
}
