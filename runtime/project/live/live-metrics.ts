import { type Metric, samplesOf } from '../../gateway/metrics.ts';
import type { LiveProject } from './live-project.ts';

export function liveMetrics(live: LiveProject): Metric[] {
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
      name: 'reloads_total',
      type: 'counter',
      help: 'Revisions that were swapped in, and changes on disk that were refused.',
      read: () => samplesOf('outcome', Object.entries(live.reloads)),
    },
  ];
}
