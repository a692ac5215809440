import { type Metric, samplesOf } from '../../gateway/metrics.ts';
import type { LiveProject } from './live-project.ts';

export function liveMetrics(live: LiveProject): Metric[] {
  const canaryCount = (count: 'started' | 'failed', help: string): Metric => ({
    name: `canary_sessions_${count}_total`,
    type: 'counter',
    help,
    read() {
      const { running } = live.canaries;
      if (!running) return [];
      const revisions = { live: live.current.revision, canary: running.plan.revision };
      return (['live', 'canary'] as const).map((role) => [
        { role, revision: revisions[role] },
        running.counts[role][count],
      ]);
    },
  });
  return [
    {
      name: 'revision_info',
      type: 'gauge',
      help: 'The live revision.',
      read: () => [[{ revision: live.current.revision }, 1]],
    },
    {
      name: 'revision_refused',
      type: 'gauge',
      help: '1 while the files on disk have errors and an earlier revision stays live.',
      read: () => (live.refused ? 1 : 0),
    },
    {
      name: 'revisions_retiring',
      type: 'gauge',
      help: 'Earlier revisions that sessions are still finishing on.',
      read: () => live.retiring().length,
    },
    {
      name: 'canary_running',
      type: 'gauge',
      help: '1 while a canary is running.',
      read: () => (live.canaries.running ? 1 : 0),
    },
    canaryCount('started', "This node's sessions on each revision since the canary started."),
    canaryCount('failed', 'Those of them that a critical failure ended.'),
    {
      name: 'canaries_withdrawn_total',
      type: 'counter',
      help: 'Canaries that this node withdrew for their failures.',
      read: () => live.canaries.withdrawnForFailures,
    },
    {
      name: 'reloads_total',
      type: 'counter',
      help: 'Revisions that were swapped in, and changes on disk that were refused.',
      read: () => samplesOf('outcome', Object.entries(live.reloads)),
    },
  ];
}
