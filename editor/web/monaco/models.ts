import { effect } from '@preact/signals';
import type { Location } from '../../../dsl/program.ts';
import { kindOf } from '../../../dsl/text/file-kinds.ts';
import { files, setFile } from '../state/draft.ts';
import { editor, type IRange, Uri } from './monaco.ts';

/** Every file has a model, open or not, so that a rename or a search for references reaches them all. */
const models = new Map<string, { readonly model: editor.ITextModel; text: string }>();

export const uriOf = (path: string) => Uri.from({ scheme: 'project', path: `/${path}` });
export const pathOf = (uri: Uri) => uri.path.slice(1);
export const modelOf = (path: string) => models.get(path)?.model;

export function rangeOf({ line, column, endLine, endColumn }: Location): IRange {
  return { startLineNumber: line, startColumn: column, endLineNumber: endLine, endColumn };
}

export function locationOf(uri: Uri, range: IRange): Location {
  const { startLineNumber: line, startColumn: column, endLineNumber: endLine, endColumn } = range;
  return { file: pathOf(uri), line, column, endLine, endColumn };
}

export function languageOf(path: string): string {
  if (kindOf(path) === 'script') return 'featurescript';
  return /\.csv$/i.test(path) ? 'csv' : 'yaml';
}

/** Keeps Monaco's models and the draft the same, whichever changes. */
export function followDraft(): void {
  let following = false;
  const create = (path: string, text: string) => {
    const entry = { model: editor.createModel(text, languageOf(path), uriOf(path)), text };
    entry.model.updateOptions({ insertSpaces: true, tabSize: languageOf(path) === 'yaml' ? 2 : 4 });
    entry.model.onDidChangeContent(() => {
      if (following) return;
      entry.text = entry.model.getValue();
      setFile(path, entry.text);
    });
    models.set(path, entry);
  };
  effect(() => {
    following = true;
    for (const [path, { model }] of models) {
      if (files.value.has(path)) continue;
      models.delete(path);
      model.dispose();
    }
    for (const [path, text] of files.value) {
      const entry = models.get(path);
      if (!entry) create(path, text);
      else if (entry.text !== text) {
        entry.text = text;
        entry.model.pushStackElement();
        entry.model.pushEditOperations(null, [{ range: entry.model.getFullModelRange(), text }], () => null);
        entry.model.pushStackElement();
      }
    }
    following = false;
  });
}
