import { type Diagnostic, diagnosticAt } from '../diagnostic.ts';
import { listNameOf } from '../lists/read-lists.ts';
import type { Location } from '../program.ts';
import { suggestion } from '../text/nearest.ts';
import type { ListBinding, SourceLayer } from './config-file.ts';

export interface ListName {
  readonly name: string;
  /** The file of that name, which applies unless a key binds the name to another. */
  readonly file?: string;
  readonly location: Location;
}

/** A name comes from a file in `lists/`, or from settings that bind it to one. */
export function nameLists(
  files: readonly string[],
  bindings: readonly SourceLayer<ListBinding>[],
  diagnostics: Diagnostic[],
): ListName[] {
  const lists = new Map<string, ListName>();
  for (const file of files) {
    const name = listNameOf(file);
    const location = { file, line: 1, column: 1, endLine: 1, endColumn: 1 };
    const earlier = lists.get(name);
    if (!earlier) lists.set(name, { name, file, location });
    else
      diagnostics.push(
        diagnosticAt(location, 'error', 'duplicate-list', `the list "${name}" is also in ${earlier.file}`),
      );
  }
  for (const { name, value, location, yaml, path } of bindings) {
    if (value.file === undefined) continue;
    if (!lists.has(name)) lists.set(name, { name, location });
    if (!files.includes(value.file)) {
      yaml.error(
        [...path, 'file'],
        'unknown-list',
        `there is no list file ${value.file}${suggestion(value.file, files)}`,
      );
    }
  }
  for (const { name, yaml, path } of bindings) {
    if (!lists.has(name))
      yaml.error(path, 'unknown-list', `there is no list "${name}"${suggestion(name, lists.keys())}`, true);
  }
  return [...lists.values()];
}
