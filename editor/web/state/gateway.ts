import { batch, signal } from '@preact/signals';
import type { JsonSchema } from '../../../dsl/catalogue.ts';
import type { ProjectResponse, StatusResponse } from '../../../runtime/admin/wire.ts';
import { api, connection } from './api.ts';
import { files, receive, resumeDraft, type Snapshot } from './draft.ts';
import { activeFile, openFile } from './navigation.ts';

type Project = ProjectResponse & { readonly testSchema: JsonSchema };

const POLL_MS = 2000;

export const project = signal<Project>();
export const status = signal<StatusResponse>();

export function snapshotOf(response: Pick<ProjectResponse, 'base' | 'files'>): Snapshot {
  return { base: response.base, files: new Map(Object.entries(response.files)) };
}

export async function watchGateway(): Promise<void> {
  if (connection.value !== 'needs token') await refresh();
  setTimeout(watchGateway, POLL_MS);
}

/** Fetches the project if it changed, or if the gateway was away: it may have come back with other plugins. */
export async function refresh(): Promise<void> {
  try {
    const latest = await api<StatusResponse>('status');
    if (latest.base !== project.value?.base || connection.value !== 'connected') {
      const [content, testSchema] = await Promise.all([
        api<ProjectResponse>('project'),
        api<JsonSchema>('test-schema'),
      ]);
      adopt({ ...content, testSchema });
    }
    if (JSON.stringify(latest) !== JSON.stringify(status.value)) status.value = latest;
    connection.value = 'connected';
  } catch {
    if (connection.value !== 'needs token') connection.value = 'lost';
  }
}

function adopt(latest: Project): void {
  const isFirst = !project.value;
  // Another project, served at the same address, has a draft of its own.
  if (!isFirst && project.value?.name !== latest.name) location.reload();
  else {
    batch(() => {
      project.value = latest;
      if (isFirst) resumeDraft(latest.name, snapshotOf(latest));
      else receive(snapshotOf(latest));
    });
  }
  document.title = `${latest.name} · Signalbox`;
  if (isFirst && !activeFile.value) openFirstScript();
}

/** That with the plan for every session, which is where a project starts. */
function openFirstScript(): void {
  const scripts = [...files.value.keys()].filter((path) => path.endsWith('.featurescript')).sort();
  const first =
    scripts.find((path) => /^plan ":*" \{\s*(\/\/.*\s*)*at /m.test(files.value.get(path) ?? '')) ?? scripts[0];
  if (first) openFile(first, { focus: false });
}
