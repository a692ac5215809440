export type FileKind = 'script' | 'settings' | 'list' | 'test';

/** The text of each file, by its path in the project folder, with forward slashes. */
export type Files = Readonly<Record<string, string>>;

/** Hidden files include editors' locks and a ConfigMap's `..data`; `~$` marks a spreadsheet's lock. */
export function isIgnoredName(name: string): boolean {
  return name.startsWith('.') || name.startsWith('~$') || name === 'node_modules';
}

/** What a path is to a project. Plugins and `signalbox.yaml` have no kind: they are not reloaded or deployed. */
export function kindOf(path: string): FileKind | undefined {
  if (path.split('/').some(isIgnoredName)) return undefined;
  if (/\.featurescript$/i.test(path)) return 'script';
  if (/\.test\.ya?ml$/i.test(path)) return 'test';
  if (path.startsWith('config/') && /\.ya?ml$/i.test(path)) return 'settings';
  if (path.startsWith('lists/') && /\.(csv|ya?ml)$/i.test(path)) return 'list';
  return undefined;
}
