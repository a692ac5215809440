import type { DeployResponse, RefusedResponse, RollbackRequest, StaleResponse } from '../../admin/wire.ts';
import { UserError } from '../../host/errors.ts';
import { printable } from '../colour.ts';
import { ExitStatus, plural, print } from '../command.ts';
import { AdminClient, RefusalError, type RemoteOptions } from '../remote/admin-client.ts';

interface Options extends RemoteOptions {
  readonly message?: string;
  readonly force?: boolean;
}

export async function run([to]: string[], { message, force, ...remote }: Options): Promise<number> {
  const client = await AdminClient.for('.', remote);
  const base = force ? (await client.request<{ base: string }>('/api/project')).base : undefined;
  const request: RollbackRequest = { to, base, message };
  const { revision, changed, withdrawn } = await client
    .request<DeployResponse>('/api/rollback', request)
    .catch((error) => {
      throw error instanceof RefusalError ? explain(error) : error;
    });
  if (withdrawn) print(`Withdrew the canary ${withdrawn}: everyone is on revision ${revision}.`);
  else print(`Rolled back to revision ${revision}: ${plural(changed.length, 'file')} changed.`);
  return ExitStatus.Fine;
}

function explain(error: RefusalError): UserError {
  if (error.status === 409) {
    const { changed } = error.answer as StaleResponse;
    if (!changed?.length) return new UserError('something else was deployed just now; see "signalbox status"');
    return new UserError(
      `the gateway's folder has changes that never went live (${changed.join(', ')}); --force overwrites them`,
    );
  }
  const [first] =
    (error.answer as Partial<RefusedResponse>).diagnostics?.filter(({ severity }) => severity === 'error') ?? [];
  if (!first) return error;
  return new UserError(
    printable(`that revision no longer compiles: ${first.file}:${first.line}:${first.column}: ${first.message}`),
  );
}
