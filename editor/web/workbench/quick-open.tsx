import { useSignal } from '@preact/signals';
import { files } from '../state/draft.ts';
import { openFile } from '../state/navigation.ts';
import { moveFocus } from '../ui/controls.tsx';
import { closeDialog, Dialog, showDialog } from '../ui/dialogs.tsx';
import { matchesWords } from '../ui/search.ts';
import { FileIcon } from './file-icon.tsx';

export function showQuickOpen(): void {
  showDialog(<QuickOpen />);
}

function QuickOpen() {
  const query = useSignal('');
  const matches = () => [...files.value.keys()].filter((path) => matchesWords(path, query.value)).sort();
  const open = (path: string | undefined) => {
    closeDialog();
    if (path) openFile(path);
  };
  return (
    <Dialog label="Go to file">
      <form
        class="quick-open"
        onKeyDown={moveFocus('ArrowUp', 'ArrowDown', 'input, .row')}
        onSubmit={(event) => {
          event.preventDefault();
          open(matches()[0]);
        }}
      >
        <input
          class="field"
          aria-label="File name"
          placeholder="Go to file"
          onInput={(event) => {
            query.value = event.currentTarget.value;
          }}
        />
        <div class="scroll">
          {matches().map((path) => (
            <button key={path} type="button" class="row" onClick={() => open(path)}>
              <FileIcon path={path} />
              <span class="clip">{path}</span>
            </button>
          ))}
          {matches().length === 0 && <p class="row muted">No file has such a name.</p>}
        </div>
      </form>
    </Dialog>
  );
}
