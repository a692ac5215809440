import type { LabArea } from '../area.ts';
import { ShCachePeer } from './sh-cache.ts';

export const SH_LAB: LabArea = {
  peers: [ShCachePeer],
  subscribers: [
    {
      properties: {
        repositoryData: {
          type: 'object',
          description: 'By service indication: the XML that the HSS keeps for the subscriber.',
          additionalProperties: { type: 'string' },
        },
      },
    },
  ],
  lab: (sections) => (sections.shCache || sections.ss7 ? { peers: { shCache: {} } } : {}),
};
