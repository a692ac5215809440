import type { NodeStatus } from '../../../runtime/admin/cluster-wire.ts';
import { status } from '../state/gateway.ts';
import { formatTime } from '../ui/format.ts';
import './nodes.css';

const TONES = { ready: 'good', unready: 'warning', behind: 'error', silent: 'error' };
const COLUMNS = ['Id', 'Node', 'State', 'Revision', 'Canary', 'Sessions', 'Version', 'Started', 'Notes'];

export function NodesView() {
  return (
    <main class="view">
      <div class="pane surface scroll">
        <table class="nodes" aria-label="Nodes">
          <thead>
            <tr>
              {COLUMNS.map((name) => (
                <th key={name} class="caption">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {status.value?.nodes?.map((node) => (
              <NodeRow key={`${node.id} ${node.startedAt}`} node={node} />
            ))}
          </tbody>
        </table>
      </div>
    </main>
  );
}

function NodeRow({ node }: { node: NodeStatus }) {
  return (
    <tr>
      <td>{node.id}</td>
      <td>{node.name}</td>
      <td>
        <span class={`chip ${TONES[node.state]}`}>{node.state}</span>
      </td>
      <td>
        <code>{node.revision}</code>
      </td>
      <td>
        <code>{node.canary}</code>
      </td>
      <td>{node.activeSessions}</td>
      <td>{node.version}</td>
      <td>{formatTime(node.startedAt)}</td>
      <td class="muted">
        {node.state === 'silent' ? `Last seen ${formatTime(node.seenAt)}` : node.problems.join('; ')}
      </td>
    </tr>
  );
}
