import { signal } from '@preact/signals';
import type { DeployResponse, StaleResponse } from '../../../runtime/admin/wire.ts';
import { ApiError, api } from '../state/api.ts';
import { changedFiles, files, newer, origin, rebase } from '../state/draft.ts';
import { project, refresh, snapshotOf } from '../state/gateway.ts';
import { openFile, showView } from '../state/navigation.ts';
import { confirmed, notify } from '../ui/dialogs.tsx';
import { count } from '../ui/format.ts';

export const deploying = signal(false);

/** Resolves to why the gateway refused, if it did. */
export async function deploy(message: string): Promise<ApiError | undefined> {
  const sent = files.value;
  deploying.value = true;
  try {
    const request = { base: origin.value.base, changes: changedFiles(), message: message || undefined };
    const { revision, base } = await api<DeployResponse>('deploy', request);
    origin.value = { base, files: sent };
    newer.value = undefined;
    notify(`Revision ${revision} is live.`);
    showView('Scripts');
    return undefined;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error.status !== 409) return error;
    newer.value = snapshotOf(error.body as StaleResponse);
    notify(new Error('Not deployed: the project has changed on the gateway.'));
    return undefined;
  } finally {
    await refresh();
    deploying.value = false;
  }
}

export function mergeNewer(): void {
  const conflicts = newer.value ? rebase(newer.value) : [];
  if (conflicts[0] === undefined) {
    notify('Your draft now includes those changes.');
    return;
  }
  notify(new Error(`Both sides changed ${count(conflicts.length, 'file')}. Check ${conflicts.join(', ')}.`));
  openFile(conflicts[0]);
}

export async function rollBack(to: string): Promise<void> {
  const title = `Roll back to ${to}?`;
  const text = "Its files replace the project's, and new sessions start on it. Sessions in progress are not touched.";
  if (!(await confirmed({ title, text, action: 'Roll back' }))) return;
  try {
    const { revision } = await api<DeployResponse>('rollback', { to, base: project.value?.base });
    notify(`Revision ${revision} is live.`);
  } catch (error) {
    notify(error as Error);
  }
  await refresh();
}
