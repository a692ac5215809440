import { batch } from '@preact/signals';
import { type FileKind, kindOf } from '../../../dsl/text/file-kinds.ts';
import { files, setFile } from '../state/draft.ts';
import { project } from '../state/gateway.ts';
import { openFile } from '../state/navigation.ts';
import { ask, confirmed } from '../ui/dialogs.tsx';

const NAMING = 'NAME.featurescript, config/NAME.yaml, lists/NAME.csv or NAME.test.yaml';

const STARTERS: Readonly<Record<FileKind, string>> = {
  script: '',
  settings: '',
  list: 'address\n',
  test: `tests:
  - name: a call reaches the called party
    steps:
      - alice sends INVITE: { to: +447700900002 }
      - bob receives INVITE
`,
};

function pathProblem(path: string): string | undefined {
  if (/[\\:*?"<>|]/.test(path) || path.split('/').includes(''))
    return 'Give a path inside the project, with forward slashes.';
  if (!kindOf(path)) return `Name it ${NAMING}.`;
  const taken = [...files.value.keys(), ...(project.value?.omitted ?? []).map((file) => file.path)];
  return taken.includes(path) ? `${path} already exists.` : undefined;
}

function askForPath(title: string, action: string, value: string): Promise<string | undefined> {
  return ask({ title, action, text: `${NAMING}.`, input: { label: 'Path', value, problem: pathProblem } });
}

export async function createFile(): Promise<void> {
  const path = await askForPath('New file', 'Create', '');
  if (!path) return;
  setFile(path, STARTERS[kindOf(path) ?? 'script']);
  openFile(path);
}

export async function renameFile(from: string): Promise<void> {
  const to = await askForPath(`Rename ${from}`, 'Rename', from);
  if (!to) return;
  batch(() => {
    setFile(to, files.value.get(from));
    setFile(from, undefined);
    openFile(to);
  });
}

export async function deleteFile(path: string): Promise<void> {
  const text = 'It leaves your draft now, and the gateway when you deploy.';
  if (await confirmed({ title: `Delete ${path}?`, text, action: 'Delete', danger: true })) setFile(path, undefined);
}
