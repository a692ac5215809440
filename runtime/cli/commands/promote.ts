import type { PromoteRequest } from '../../admin/cluster-wire.ts';
import type { DeployResponse } from '../../admin/wire.ts';
import { ExitStatus, plural, print } from '../command.ts';
import { AdminClient, type RemoteOptions } from '../remote/admin-client.ts';

export async function run(
  [revision]: string[],
  { message, ...remote }: RemoteOptions & { message?: string },
): Promise<number> {
  const client = await AdminClient.for('.', remote);
  const answer = await client.request<DeployResponse>('/api/promote', { revision, message } satisfies PromoteRequest);
  print(`Promoted revision ${answer.revision}: ${plural(answer.changed.length, 'file')} changed.`);
  return ExitStatus.Fine;
}
