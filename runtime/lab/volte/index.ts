import type { LabArea } from '../area.ts';
import { DOCUMENT_PROPERTIES } from './documents.ts';
import { Hss } from './hss.ts';
import { MEDIA_SERVER } from './media-server.ts';

export const VOLTE_LAB: LabArea = {
  peers: [Hss],
  sipExtensions: [MEDIA_SERVER],
  subscribers: [{ properties: DOCUMENT_PROPERTIES }],
  lab({ subscribers }) {
    if (!subscribers || subscribers.source === 'shCache') return {};
    return {
      peers: {
        hss: subscribers.source === 'diameter' ? {} : { directory: subscribers.directory ?? 'subscribers' },
        mrf: { number: 'annc', playsFor: '3s' },
      },
    };
  },
};
