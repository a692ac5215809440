import { listNameOf } from '../../dsl/lists/read-lists.ts';
import { formatSelectionKey, parseSelectionKey } from '../../dsl/selection-key.ts';
import { type Files, kindOf } from '../../dsl/text/file-kinds.ts';
import type { Path } from '../../dsl/text/schema-walk.ts';
import { YamlFile } from '../../dsl/text/yaml-file.ts';
import { Mistake, unknownName } from '../lab/checks.ts';
import { isMap } from '../lab/data.ts';
import type { Data } from '../lab/peer.ts';

const SETTINGS_FILE = 'config/the test.yaml';
const ANY_KEY = '::::';

interface Override {
  readonly key: string;
  readonly name: string;
  readonly value: Data;
  readonly path: Path;
}

/** The project's files with a test's `settings` and `lists` in them, and the way back from a line to the test. */
export function withOverrides(project: Files, settings: Data, lists: Data) {
  const files = { ...project };
  const overrides = Object.entries(settings).flatMap(readOverrides);
  const paths = Object.keys(project);
  for (const file of overrides.length > 0 ? paths.filter((path) => kindOf(path) === 'settings') : []) {
    files[file] = without(overrides, file, project[file] as string);
  }
  const lines: [text: string, path?: Path][] = [['settings:']];
  for (const key of new Set(overrides.map((override) => override.key))) {
    lines.push([`  ${JSON.stringify(key)}:`]);
    for (const { name, value, path } of overrides.filter((override) => override.key === key)) {
      lines.push([`    ${JSON.stringify(name)}: ${JSON.stringify(value, (_key, item) => item ?? undefined)}`, path]);
    }
  }
  files[SETTINGS_FILE] = lines.map(([text]) => text).join('\n');

  const listFiles = new Map(paths.filter((path) => kindOf(path) === 'list').map((path) => [listNameOf(path), path]));
  for (const [name, rows] of Object.entries(lists)) {
    const file = listFiles.get(name);
    if (!file) throw unknownName('list', name, [...listFiles.keys()], ['lists', name]);
    files[file] = /\.csv$/i.test(file) ? csvOf(rows) : JSON.stringify(rows ?? []);
  }
  const pathOf = (file: string, line: number): Path =>
    kindOf(file) === 'list'
      ? ['lists', listNameOf(file)]
      : (file === SETTINGS_FILE && lines[line - 1]?.[1]) || ['settings'];
  return { files, pathOf };
}

/** A name without a colon is a feature's, and stands under the key that matches every session. */
function readOverrides([written, content]: [string, unknown]): Override[] {
  const path = ['settings', written];
  const mapAt = (value: unknown, at: Path) => {
    if (!isMap(value)) throw new Mistake(`"${at.at(-1)}" must be a mapping of names to values`, at);
    return value;
  };
  if (!written.includes(':')) return [{ key: ANY_KEY, name: written, value: mapAt(content, path), path }];
  return Object.entries(mapAt(content, path)).map(([name, value]) => ({
    key: fullKey(written),
    name,
    value: mapAt(value, [...path, name]),
    path: [...path, name],
  }));
}

function fullKey(written: string): string {
  const key = parseSelectionKey(written);
  return key ? formatSelectionKey(key) : written;
}

/** Two files may not set one property for one key, so the project's file gives way. */
function without(overrides: readonly Override[], file: string, text: string): string {
  const content = new YamlFile(file, text).value({});
  if (!isMap(content) || !isMap(content.settings)) return text;
  let isChanged = false;
  const strip = (own: unknown, over: Data) => {
    if (!isMap(own)) return;
    for (const [property, value] of Object.entries(over)) {
      if (isMap(value) && isMap(own[property])) strip(own[property], value);
      else if (property in own) isChanged = delete own[property];
    }
  };
  for (const [written, byName] of Object.entries(content.settings)) {
    for (const { key, name, value } of overrides) if (key === fullKey(written)) strip(byName, { [name]: value });
  }
  return isChanged ? JSON.stringify(content) : text;
}

/** Rows as a YAML list has them: addresses, maps with an `address`, or one map from address to columns. */
function csvOf(written: unknown): string {
  const rows: Data[] = isMap(written)
    ? Object.entries(written).map(([address, columns]) => ({ address, ...(columns as Data) }))
    : [written ?? []].flat().map((row) => (isMap(row) ? row : { address: row }));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells: unknown[]) => cells.map((cell) => `"${String(cell ?? '').replaceAll('"', '""')}"`).join(',');
  return [
    line(columns.length > 0 ? columns : ['address']),
    ...rows.map((row) => line(columns.map((column) => row[column]))),
  ].join('\n');
}
