import { showView } from './state/navigation.ts';
import { tryDraft } from './try/trial.ts';
import { showQuickOpen } from './workbench/quick-open.tsx';

/** `Ctrl` is also the Mac's Command key. */
const SHORTCUTS: Readonly<Record<string, () => unknown>> = {
  'Ctrl+P': showQuickOpen,
  'Ctrl+S': () => showView('Deploy'),
  'Ctrl+ENTER': tryDraft,
  'Ctrl+Shift+E': () => document.querySelector<HTMLElement>('.file-tree .row')?.focus(),
  'Ctrl+Shift+M': () => document.querySelector<HTMLElement>('.problems .row')?.focus(),
};

export function listenForShortcuts(): void {
  const onKey = (event: KeyboardEvent) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector('dialog[open]')) return;
    const action = SHORTCUTS[`Ctrl+${event.shiftKey ? 'Shift+' : ''}${event.key.toUpperCase()}`];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  addEventListener('keydown', onKey, { capture: true });
}
