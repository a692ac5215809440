import type { JsonSchema } from '../../dsl/catalogue.ts';
import { AREAS } from '../lab/areas.ts';
import type { Data } from '../lab/peer.ts';

export const PROBES = AREAS.flatMap((area) => area.probes ?? []);

const FEATURES = { type: ['string', 'array'], items: { type: 'string' } };

export const EXPECTATION: JsonSchema = {
  type: 'object',
  properties: {
    ran: { ...FEATURES, description: 'Features that have run since the test began.' },
    notRan: { ...FEATURES, description: 'Features that have not.' },
    fields: { type: 'object', description: 'Session fields, as they are now or were when the session ended.' },
    plan: { description: "The plan ID in the session's selection key." },
    key: { description: 'The whole selection key.' },
    failure: { description: 'Why a critical failure ended the session; null if none did.' },
    session: {
      type: 'integer',
      minimum: 1,
      description:
        'Which session, counted from 1, `fields`, `plan`, `key` and `failure` are about. Without it, any one.',
    },
    counters: { type: 'object', description: 'Counts, by `Feature.Counter`.' },
    sessions: { description: 'How many sessions are in progress.' },
    logs: { description: "The gateway's log messages so far, as one text with a line for each." },
    ...Object.fromEntries(PROBES.map(({ key, summary }) => [key, { description: summary }])),
  },
  additionalProperties: false,
};

export interface Expectation extends Data {
  ran?: string | string[];
  notRan?: string | string[];
  fields?: Data;
  session?: number;
  counters?: Data;
}
