import type { Path } from '../../dsl/text/schema-walk.ts';
import { unknownName } from '../lab/checks.ts';
import { isMap } from '../lab/data.ts';
import type { Data } from '../lab/peer.ts';

const VARIABLE = /\$(?:\$|([A-Za-z]\w*)|\{([A-Za-z]\w*)\})/g;
const ONLY_VARIABLE = /^\$(?:([A-Za-z]\w*)|\{([A-Za-z]\w*)\})$/;

/** Every row with every column; what a row leaves out is null. */
export function completeRows(rows: readonly Data[]): Data[] {
  const blank = Object.fromEntries(rows.flatMap(Object.keys).map((column) => [column, null]));
  return rows.map((row) => ({ ...blank, ...row }));
}

/** Puts the row's values in place of `$name`. Where that is all of a value, a map or a list stays one. */
export function substitute(value: unknown, row: Data | undefined, path: Path = []): unknown {
  if (!row) return value;
  if (Array.isArray(value)) return value.map((item, index) => substitute(item, row, [...path, index]));
  if (isMap(value)) {
    const entry = ([key, item]: [string, unknown]) => [
      substitute(key, row, [...path, key]),
      substitute(item, row, [...path, key]),
    ];
    return Object.fromEntries(Object.entries(value).map(entry));
  }
  if (typeof value !== 'string') return value;
  const column = (name: string) => {
    if (!Object.hasOwn(row, name)) throw unknownName('column', name, Object.keys(row), path);
    return row[name];
  };
  const [, bare, braced] = ONLY_VARIABLE.exec(value) ?? [];
  const whole = bare ?? braced;
  if (whole) return column(whole);
  return value.replace(VARIABLE, (_all, name, inBraces) =>
    (name ?? inBraces) ? asText(column(name ?? inBraces) ?? '') : '$',
  );
}

function asText(value: unknown): string {
  return isMap(value) ? JSON.stringify(value) : String(value);
}
