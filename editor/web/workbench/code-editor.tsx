import { effect } from '@preact/signals';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { locationOf, modelOf, pathOf } from '../monaco/models.ts';
import { EDITOR_OPTIONS, editor, Range } from '../monaco/monaco.ts';
import { activeFile, cursorLine, destination, linesWrapped, openFile } from '../state/navigation.ts';

function createEditor(element: HTMLElement): void {
  const code = editor.create(element, {
    ...EDITOR_OPTIONS,
    model: null,
    wordBasedSuggestions: 'off',
    quickSuggestions: { other: 'on', strings: 'on', comments: 'off' },
    bracketPairColorization: { enabled: false },
    lineDecorationsWidth: 14,
    stickyScroll: { enabled: true, maxLineCount: 2 },
  });
  const viewStates = new WeakMap<editor.ITextModel, editor.ICodeEditorViewState | null>();

  const showActiveFile = () => {
    const [leaving, model] = [code.getModel(), modelOf(activeFile.value ?? '') ?? null];
    if (leaving === model) return;
    if (leaving) viewStates.set(leaving, code.saveViewState());
    code.setModel(model);
    if (model) code.restoreViewState(viewStates.get(model) ?? null);
  };
  const goToDestination = () => {
    const { location, focus } = destination.value ?? {};
    if (location) {
      code.setPosition({ lineNumber: location.line, column: location.column });
      code.revealLineInCenterIfOutsideViewport(location.line);
    }
    if (focus) code.focus();
  };
  // Both wait for the models to follow the draft, and the second for the view to be shown.
  activeFile.subscribe(() => queueMicrotask(showActiveFile));
  effect(() => void (destination.value && setTimeout(goToDestination)));

  linesWrapped.subscribe((wrapped) => code.updateOptions({ wordWrap: wrapped ? 'on' : 'off' }));
  const reportCursor = () => {
    cursorLine.value = code.getPosition()?.lineNumber ?? 1;
  };
  code.onDidChangeCursorPosition(reportCursor);
  code.onDidChangeModel(reportCursor);

  editor.registerEditorOpener({
    openCodeEditor(_source, uri, place) {
      const range = place && ('column' in place ? Range.fromPositions(place) : place);
      openFile(range ? locationOf(uri, range) : pathOf(uri));
      return true;
    },
  });
}

/** Lives as long as the page, so that cursors and undo stacks survive a change of view. */
export function CodeEditor() {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void (host.current && createEditor(host.current)), []);
  return (
    <div class="editor-frame" hidden={!activeFile.value}>
      <div ref={host} class="editor-host" />
    </div>
  );
}
