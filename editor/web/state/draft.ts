import { batch, computed, effect, signal } from '@preact/signals';
import { mergeFile } from './merge.ts';
import { readStored, storageKey, writeStored } from './stored.ts';

export type Files = ReadonlyMap<string, string>;

/** A file that differs between two versions of the project. A side is unset where the file does not exist. */
export interface FileChange {
  readonly path: string;
  readonly before?: string;
  readonly after?: string;
}

export interface Snapshot {
  /** The gateway's name for this state of its files. */
  readonly base: string;
  readonly files: Files;
}

interface StoredDraft {
  readonly base: string;
  readonly changes: readonly FileChange[];
}

/** What the draft was made from. */
export const origin = signal<Snapshot>({ base: '', files: new Map() });
/** The gateway's files, when someone has changed them since `origin`. */
export const newer = signal<Snapshot>();
/** The project with the draft's changes. */
export const files = signal<Files>(new Map());
export const changes = computed(() => compareFiles(origin.value.files, files.value));
export const draftIsStored = signal(true);

export function compareFiles(before: Files, after: Files): FileChange[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => before.get(path) !== after.get(path))
    .sort()
    .map((path) => ({ path, before: before.get(path), after: after.get(path) }));
}

function withSide(start: Files, edits: readonly Partial<FileChange>[], side: 'before' | 'after'): Files {
  const result = new Map(start);
  for (const { path = '', [side]: text } of edits) {
    if (text === undefined) result.delete(path);
    else result.set(path, text);
  }
  return result;
}

/** Writes a file of the draft; `undefined` deletes it. */
export function setFile(path: string, text: string | undefined): void {
  files.value = withSide(files.peek(), [{ path, after: text }], 'after');
}

/** The draft as the admin API takes it. */
export function changedFiles(edits = changes.value): Record<string, string | null> {
  return Object.fromEntries(edits.map(({ path, after }) => [path, after ?? null]));
}

/** Without a draft, the editor follows the gateway; with one, the user decides when to merge. */
export function receive(snapshot: Snapshot): void {
  const same = compareFiles(origin.value.files, snapshot.files).length === 0;
  const alreadyThere = changes.value.every(({ path, after }) => snapshot.files.get(path) === after);
  if (same || alreadyThere) rebase(snapshot);
  else newer.value = snapshot;
}

/** Moves the draft on to `snapshot`, and returns the files that have conflicts. */
export function rebase(snapshot: Snapshot): string[] {
  const merged = changes.value.map(({ path, before, after }) => {
    const { text, conflict } = mergeFile(before, after, snapshot.files.get(path));
    return { path, after: text, conflict };
  });
  batch(() => {
    origin.value = snapshot;
    files.value = withSide(snapshot.files, merged, 'after');
    newer.value = undefined;
  });
  return merged.filter(({ conflict }) => conflict).map(({ path }) => path);
}

/** Takes up the draft that this browser holds for the project, and keeps it stored and alike in every tab. */
export function resumeDraft(projectName: string, snapshot: Snapshot): void {
  const name = `draft.${projectName}`;
  let restoring = false;
  const restore = (current: Snapshot) => {
    const stored = readStored<StoredDraft>(name) ?? { base: current.base, changes: [] };
    restoring = true;
    batch(() => {
      origin.value = { base: stored.base, files: withSide(current.files, stored.changes, 'before') };
      files.value = withSide(current.files, stored.changes, 'after');
      receive(current);
    });
    restoring = false;
  };
  restore(snapshot);
  addEventListener('storage', ({ key }) => key === storageKey(name) && restore(newer.value ?? origin.value));
  addEventListener('beforeunload', (event) => draftIsStored.value || event.preventDefault());
  effect(() => {
    const draft: StoredDraft = { base: origin.value.base, changes: changes.value };
    if (!restoring) draftIsStored.value = writeStored(name, draft) || draft.changes.length === 0;
  });
}
