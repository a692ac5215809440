import { type Files, kindOf } from '../text/file-kinds.ts';
import { readCsvList } from './csv-list.ts';
import type { ListResult } from './list-reader.ts';
import { readYamlList } from './yaml-list.ts';

/** Kept between compilations, so that a long list is parsed again only when it changes. */
export type ListCache = Map<string, { readonly text: string; readonly result: ListResult }>;

/** Every list of a project, by its path. */
export function readLists(files: Files, cache: ListCache = new Map()): Map<string, ListResult> {
  const lists = new Map<string, ListResult>();
  for (const file of Object.keys(files).sort()) {
    if (kindOf(file) !== 'list') continue;
    const text = files[file] as string;
    const cached = cache.get(file);
    const read = /\.csv$/i.test(file) ? readCsvList : readYamlList;
    const result = cached?.text === text ? cached.result : read(file, text);
    cache.set(file, { text, result });
    lists.set(file, result);
  }
  for (const file of cache.keys()) if (!lists.has(file)) cache.delete(file);
  return lists;
}

/** `lists/premium.csv` is the list `premium`. */
export function listNameOf(file: string): string {
  return file.slice('lists/'.length, file.lastIndexOf('.'));
}
