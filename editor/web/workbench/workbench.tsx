import { FileCode, PanelRight, WrapText, X } from 'lucide-preact';
import { useEffect, useRef } from 'preact/hooks';
import { FeatureCatalogue } from '../catalogue/feature-catalogue.tsx';
import { PlanView } from '../plan/plan-view.tsx';
import { activeFile, closeTab, linesWrapped, openFile, openTabs, tool, toolsShown, view } from '../state/navigation.ts';
import { storedSignal } from '../state/stored.ts';
import { TryView } from '../try/try-view.tsx';
import { Empty, IconButton, Tabs } from '../ui/controls.tsx';
import { baseName } from '../ui/format.ts';
import { Splitter } from '../ui/splitter.tsx';
import { CodeEditor } from './code-editor.tsx';
import { FileIcon } from './file-icon.tsx';
import { ChangedDot, FileTree } from './file-tree.tsx';
import { Problems } from './problems.tsx';
import './workbench.css';

const TOOLS = { Plan: PlanView, 'Try it': TryView, Features: FeatureCatalogue };
const treeWidth = storedSignal('tree-percent', 15.5);
const toolsWidth = storedSignal('tools-percent', 32);

export function Workbench() {
  const Tool = TOOLS[tool.value];
  return (
    <main class="view" hidden={view.value !== 'Scripts'}>
      <aside class="pane side" style={{ width: `${treeWidth.value}vw` }}>
        <FileTree />
      </aside>
      <Splitter label="Width of the file list" width={treeWidth} side="left" />
      <div class="pane surface">
        <FileTabs />
        <CodeEditor />
        {!activeFile.value && (
          <Empty icon={FileCode} title="No file is open">
            <p>Choose one on the left, or press Ctrl+P.</p>
          </Empty>
        )}
        <Problems />
      </div>
      {toolsShown.value && (
        <>
          <Splitter label="Width of the side panel" width={toolsWidth} side="right" />
          <aside class="pane side tools" style={{ width: `${toolsWidth.value}vw` }}>
            <div class="bar">
              <Tabs label="Side panel" names={['Plan', 'Try it', 'Features']} selected={tool} />
            </div>
            <Tool />
          </aside>
        </>
      )}
    </main>
  );
}

function FileTabs() {
  const strip = useRef<HTMLElement>(null);
  useEffect(
    () => void strip.current?.querySelector('.active')?.scrollIntoView({ block: 'nearest' }),
    [activeFile.value],
  );
  return (
    <div class="bar file-tabs">
      <nav ref={strip} aria-label="Open files">
        {openTabs.value.map((path) => (
          <div key={path} class={path === activeFile.value ? 'file-tab active' : 'file-tab'}>
            <button
              type="button"
              title={path}
              aria-current={path === activeFile.value}
              onClick={() => openFile(path)}
              onAuxClick={({ button }) => button === 1 && closeTab(path)}
            >
              <FileIcon path={path} />
              {baseName(path)}
              <ChangedDot path={path} />
            </button>
            <IconButton icon={X} label={`Close ${path}`} onClick={() => closeTab(path)} />
          </div>
        ))}
      </nav>
      <IconButton
        icon={WrapText}
        label={linesWrapped.value ? 'Do not wrap long lines' : 'Wrap long lines'}
        onClick={() => {
          linesWrapped.value = !linesWrapped.value;
        }}
      />
      <IconButton
        icon={PanelRight}
        label={toolsShown.value ? 'Hide the side panel' : 'Show the side panel'}
        onClick={() => {
          toolsShown.value = !toolsShown.value;
        }}
      />
    </div>
  );
}
