import { ChevronDown, ChevronRight, FilePlus, Pencil, Search, Trash2 } from 'lucide-preact';
import { changes, files } from '../state/draft.ts';
import { project } from '../state/gateway.ts';
import { diagnostics } from '../state/language.ts';
import { activeFile, openFile } from '../state/navigation.ts';
import { storedSignal } from '../state/stored.ts';
import { IconButton, moveAmongRows } from '../ui/controls.tsx';
import { baseName } from '../ui/format.ts';
import { createFile, deleteFile, renameFile } from './file-actions.ts';
import { FileIcon } from './file-icon.tsx';
import { showQuickOpen } from './quick-open.tsx';

const collapsed = storedSignal<readonly string[]>('collapsed', []);

const indent = (path: string) => ({ paddingLeft: `${12 + 14 * (path.split('/').length - 1)}px` });

export function FileTree() {
  const tooLarge = project.value?.omitted.map(({ path }) => path) ?? [];
  return (
    <>
      <div class="bar">
        <h2 class="caption spacer">Files</h2>
        <IconButton icon={Search} label="Go to file (Ctrl+P)" onClick={showQuickOpen} />
        <IconButton icon={FilePlus} label="New file" onClick={createFile} />
      </div>
      <nav class="scroll file-tree" aria-label="Files" onKeyDown={moveAmongRows}>
        <Entries prefix="" paths={[...files.value.keys(), ...tooLarge].sort()} />
      </nav>
    </>
  );
}

/** The files directly under `prefix`, then its folders. */
function Entries({ prefix, paths }: { prefix: string; paths: readonly string[] }) {
  const folderOf = (path: string) => path.slice(0, Math.max(0, path.indexOf('/', prefix.length)));
  const folders = [...new Set(paths.map(folderOf))].filter(Boolean);
  return (
    <ul>
      {paths.map((path) => !folderOf(path) && <FileRow key={path} path={path} />)}
      {folders.map((folder) => (
        <Folder key={folder} folder={folder} paths={paths.filter((path) => folderOf(path) === folder)} />
      ))}
    </ul>
  );
}

function Folder({ folder, paths }: { folder: string; paths: readonly string[] }) {
  const open = !collapsed.value.includes(folder);
  const toggle = () => {
    collapsed.value = open ? [...collapsed.value, folder] : collapsed.value.filter((other) => other !== folder);
  };
  return (
    <li>
      <button type="button" class="row muted" style={indent(folder)} aria-expanded={open} onClick={toggle}>
        {open ? <ChevronDown /> : <ChevronRight />}
        <span class="clip">{baseName(folder)}</span>
      </button>
      {open && <Entries prefix={`${folder}/`} paths={paths} />}
    </li>
  );
}

function FileRow({ path }: { path: string }) {
  const editable = files.value.has(path);
  const problems = diagnostics.value.filter(({ file }) => file === path);
  const severity = problems.find((problem) => problem.severity === 'error')?.severity ?? problems[0]?.severity;
  return (
    <li class="file">
      <button
        type="button"
        class="row"
        style={indent(path)}
        title={editable ? path : `${path} is too large for the editor: change it on disk`}
        disabled={!editable}
        aria-current={activeFile.value === path}
        onClick={() => openFile(path)}
        onKeyDown={({ key }) => (key === 'F2' ? renameFile(path) : key === 'Delete' && deleteFile(path))}
      >
        <FileIcon path={path} />
        <span class={`clip spacer ${severity ?? ''}`}>{baseName(path)}</span>
        {severity && <span class={`chip ${severity}`}>{problems.length}</span>}
        <ChangedDot path={path} />
      </button>
      {editable && (
        <span class="file-actions">
          <IconButton icon={Pencil} label={`Rename ${path}`} onClick={() => renameFile(path)} />
          <IconButton icon={Trash2} label={`Delete ${path}`} onClick={() => deleteFile(path)} />
        </span>
      )}
    </li>
  );
}

export function ChangedDot({ path }: { path: string }) {
  return changes.value.some((change) => change.path === path) ? <i class="dot" title="Changed in the draft" /> : null;
}
