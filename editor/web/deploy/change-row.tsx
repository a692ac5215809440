import type { FileChange } from '../state/draft.ts';
import { FileIcon } from '../workbench/file-icon.tsx';

export function ChangeRow({ change, selected, onSelect }: { change: FileChange; selected: boolean; onSelect(): void }) {
  return (
    <button type="button" class="row" title={change.path} aria-current={selected} onClick={onSelect}>
      <FileIcon path={change.path} />
      <span class="clip spacer">{change.path}</span>
      {change.before === undefined && <span class="chip good">new</span>}
      {change.after === undefined && <span class="chip error">deleted</span>}
    </button>
  );
}
