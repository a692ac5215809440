import type { LabArea } from '../area.ts';
import { DOCUMENT_PROPERTIES } from './documents.ts';
import { Hss } from './hss.ts';

export const VOLTE_LAB: LabArea = {
  peers: [Hss],
  subscribers: [{ properties: DOCUMENT_PROPERTIES }],
  lab({ subscribers }) {
    if (!subscribers || subscribers.source === 'shCache') return {};
    return {
      peers: { hss: subscribers.source === 'diameter' ? {} : { directory: subscribers.directory ?? 'subscribers' } },
    };
  },
};
