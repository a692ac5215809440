import type { NodeStatus } from '../../admin/cluster-wire.ts';
import type { RevisionSummary, RevisionsResponse, StatusResponse } from '../../admin/wire.ts';
import { printable } from '../colour.ts';
import { ExitStatus, plural, print, printJson } from '../command.ts';
import { AdminClient, type RemoteOptions } from '../remote/admin-client.ts';
import { describeCanary } from '../remote/canary.ts';

const SHOWN_REVISIONS = 10;

export async function run(
  [directory = '.']: string[],
  options: RemoteOptions & { format: 'text' | 'json' },
): Promise<number> {
  const client = await AdminClient.for(directory, options);
  const status = await client.request<StatusResponse>('/api/status');
  const { revisions } = await client.request<RevisionsResponse>('/api/revisions');
  if (options.format === 'json') {
    printJson({ ...status, revisions });
    return ExitStatus.Fine;
  }

  const rows: Record<string, readonly string[]> = {
    Gateway: [`${status.node} at ${client.url}, Signalbox ${status.version}, up since ${status.startedAt}`],
    State: status.unready.length === 0 ? ['ready'] : status.unready.map((reason) => `not ready: ${reason}`),
    Revision: [`${status.revision}, live since ${status.loadedAt}`],
    Canary: status.canary ? describeCanary(status.canary) : [],
    Base: [status.base],
    Sessions: [
      String(status.activeSessions),
      ...status.retiring.map(
        ({ revision, activeSessions }) => `${plural(activeSessions, 'session')} finishing on ${revision}`,
      ),
    ],
    Refused: (status.refused ?? []).map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`),
    Nodes: describeNodes(status.nodes ?? []),
    History: revisions.slice(0, SHOWN_REVISIONS).map(describeRevision),
  };
  for (const [label, lines] of Object.entries(rows)) {
    for (const [index, line] of lines.entries()) print((index === 0 ? label : '').padEnd(10) + printable(line));
  }
  return ExitStatus.Fine;
}

function describeNodes(nodes: readonly NodeStatus[]): string[] {
  const width = Math.max(...nodes.map(({ name }) => name.length));
  return nodes.flatMap(({ id, name, revision, canary, state, seenAt, activeSessions, problems }) => {
    const doing = state === 'silent' ? `silent since ${seenAt}` : `${state}, ${plural(activeSessions, 'session')}`;
    const line = `${String(id).padEnd(3)} ${name.padEnd(width)}  ${revision}${canary ? ` and ${canary}` : ''}  ${doing}`;
    return [line, ...problems.map((problem) => `    ${problem}`)];
  });
}

function describeRevision({ id, time, source, author, message }: RevisionSummary): string {
  return `${id}  ${time}  ${source}${author ? ` by ${author}` : ''}${message ? `: ${message}` : ''}`;
}
