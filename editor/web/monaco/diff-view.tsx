import { useLayoutEffect, useRef } from 'preact/hooks';
import type { FileChange } from '../state/draft.ts';
import { languageOf } from './models.ts';
import { EDITOR_OPTIONS, editor } from './monaco.ts';

let shared: ReturnType<typeof createDiffEditor> | undefined;

/** One diff editor serves every view: disposing of one while it compares makes Monaco throw. */
function createDiffEditor() {
  const element = document.createElement('div');
  element.className = 'editor-host';
  const models = { original: editor.createModel(''), modified: editor.createModel('') };
  const diffEditor = editor.createDiffEditor(element, {
    ...EDITOR_OPTIONS,
    readOnly: true,
    renderLineHighlight: 'none',
    lineDecorationsWidth: 24,
    renderSideBySideInlineBreakpoint: 1400,
    renderOverviewRuler: false,
    renderGutterMenu: false,
    renderMarginRevertIcon: false,
    ignoreTrimWhitespace: false,
    occurrencesHighlight: 'off',
    stickyScroll: { enabled: false },
  });
  diffEditor.setModel(models);
  diffEditor.onDidUpdateDiff(() => {
    const line = diffEditor.getLineChanges()?.[0]?.modifiedStartLineNumber;
    if (line) diffEditor.revealLineInCenterIfOutsideViewport(line);
  });
  return { element, ...models };
}

export function DiffView({ change: { path, before = '', after = '' } }: { change: FileChange }) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    shared ??= createDiffEditor();
    host.current?.append(shared.element);
    editor.setModelLanguage(shared.original, languageOf(path));
    editor.setModelLanguage(shared.modified, languageOf(path));
    shared.original.setValue(before);
    shared.modified.setValue(after);
  }, [path, before, after]);
  return <div ref={host} class="editor-frame" />;
}
