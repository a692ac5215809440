import { isMap, isScalar, isSeq, parseDocument } from 'yaml';
import type { Range } from '../syntax/source.ts';
import type { Path } from '../text/schema-walk.ts';

/** A key or a plain value in a YAML file. */
export interface YamlPlace extends Range {
  readonly text: string;
  /** For a key, that of its value. */
  readonly path: Path;
  readonly isKey: boolean;
  /** The keys of the mapping that holds it. */
  readonly siblings: readonly string[];
}

/** As many as can be read, whatever errors the file has. A range leaves out the quotes. */
export function yamlPlaces(text: string): YamlPlace[] {
  const places: YamlPlace[] = [];
  const nameOf = (key: unknown) => (isScalar(key) ? String(key.source) : '');
  const visit = (node: unknown, path: Path, isKey: boolean, siblings: readonly string[]) => {
    if (isScalar(node) && node.range) {
      const quote = node.type?.startsWith('QUOTE') ? 1 : 0;
      const [start, end] = [node.range[0] + quote, node.range[1] - quote];
      places.push({ start, end, text: text.slice(start, end), path, isKey, siblings });
    } else if (isSeq(node)) {
      for (const [index, item] of node.items.entries()) visit(item, [...path, index], false, []);
    } else if (isMap(node)) {
      const names = node.items.map(({ key }) => nameOf(key));
      for (const { key, value } of node.items) {
        visit(key, [...path, nameOf(key)], true, names);
        visit(value, [...path, nameOf(key)], false, names);
      }
    }
  };
  visit(parseDocument(text, { uniqueKeys: false, prettyErrors: false }).contents, [], false, []);
  return places;
}
