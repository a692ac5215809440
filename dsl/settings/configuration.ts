import type { Catalogue } from '../catalogue.ts';
import { type Diagnostic, diagnosticAt } from '../diagnostic.ts';
import type { ListTable } from '../lists/list-table.ts';
import { type ListCache, readLists } from '../lists/read-lists.ts';
import { formatSelectionKey, type SelectionKey } from '../selection-key.ts';
import { type Files, kindOf } from '../text/file-kinds.ts';
import { checkAgainstSchema, checkForRepeats } from './check-layers.ts';
import { ConfigFile, type DeclaredField, type ListBinding, type SourceLayer } from './config-file.ts';
import { FormatChecker, type SettingsUse } from './formats.ts';
import { bySpecificity, groupByName, type Layer } from './layers.ts';
import { type ListName, nameLists } from './list-bindings.ts';

/** What `config/` and `lists/` hold. Plain data, so that it can travel between threads. */
export interface Configuration {
  /** False when a file could not be read: a name that seems unknown may then be declared in it. */
  readonly isComplete: boolean;
  /** Those that the project declares for itself. */
  readonly fields: readonly DeclaredField[];
  /** In the order of `Program.listNames`. */
  readonly lists: readonly ListName[];
  /** Every key that has settings or binds a list. */
  readonly keys: readonly SelectionKey[];
  readonly uses: readonly SettingsUse[];
  /** From the least specific key to the most. */
  readonly settings: readonly Layer[];
  readonly listBindings: readonly Layer<ListBinding>[];
  /** By path. */
  readonly tables: ReadonlyMap<string, ListTable>;
}

export function readConfiguration(
  files: Files,
  catalogue: Catalogue,
  cache?: ListCache,
): { configuration: Configuration; diagnostics: Diagnostic[] } {
  const listFiles = readLists(files, cache);
  const diagnostics = [...listFiles.values()].flatMap((list) => list.diagnostics);
  const configFiles = Object.keys(files)
    .filter((file) => kindOf(file) === 'settings')
    .sort()
    .map((file) => new ConfigFile(file, files[file] as string, catalogue));
  const isComplete = configFiles.every((file) => file.isReadable);
  const settings = configFiles.flatMap((file) => file.settings).sort(bySpecificity);
  const listBindings = configFiles.flatMap((file) => file.lists).sort(bySpecificity);
  const fields = uniqueFields(configFiles, catalogue, diagnostics);
  const lists = nameLists([...listFiles.keys()], listBindings, diagnostics);

  checkForRepeats(settings);
  checkForRepeats(listBindings);
  const formats = new FormatChecker(
    [...catalogue.fields, ...fields],
    lists.map(({ name }) => name),
  );
  const layersByName = groupByName(settings);
  for (const info of catalogue.settings) {
    const layers = layersByName.get(info.name) ?? [];
    if (isComplete) for (const layer of layers) formats.check(layer, info.schema);
    checkAgainstSchema(layers, info);
  }

  const keys = new Map([...settings, ...listBindings].map(({ key }) => [formatSelectionKey(key), key]));
  return {
    configuration: {
      isComplete,
      fields,
      lists,
      keys: [...keys.values()],
      uses: formats.uses,
      settings: settings.map(withoutSource),
      listBindings: listBindings.map(withoutSource),
      tables: new Map([...listFiles].map(([file, { table }]) => [file, table])),
    },
    diagnostics: [...diagnostics, ...configFiles.flatMap(({ yaml }) => yaml.diagnostics)],
  };
}

function uniqueFields(files: readonly ConfigFile[], catalogue: Catalogue, diagnostics: Diagnostic[]): DeclaredField[] {
  const builtIn = catalogue.fields.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  const origins = new Map(builtIn.map((name) => [name.toLowerCase(), 'by the gateway or a plugin']));
  return files
    .flatMap((file) => file.fields)
    .filter(({ name, location }) => {
      const origin = origins.get(name.toLowerCase());
      if (!origin) return origins.set(name.toLowerCase(), `at ${location.file}:${location.line}`);
      diagnostics.push(
        diagnosticAt(location, 'error', 'duplicate-field', `the field ${name} is already declared ${origin}`),
      );
      return false;
    });
}

function withoutSource<Value extends object>({ key, name, value, location }: SourceLayer<Value>): Layer<Value> {
  return { key, name, value, location };
}
