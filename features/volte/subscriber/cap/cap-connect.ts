import { defineFeature } from 'signalbox';
import { CAP_SETUP, instruct } from './instruct.ts';

/** Q.763 §3.9. */
const NATURES = { unknown: 2, national: 3, international: 4 };
const ISDN_PLAN = 1;

export const CapConnect = defineFeature({
  name: 'CapConnect',
  summary: 'Tells the MSC to route the call to another number.',
  points: CAP_SETUP,
  parameters: {
    type: 'object',
    properties: {
      number: { type: 'string', format: 'template', description: 'The digits, in which `{Field}` stands for a field.' },
      nature: {
        enum: ['international', 'national', 'unknown'],
        default: 'international',
        description: 'The kind of number.',
      },
    },
    required: ['number'],
    additionalProperties: false,
  },
  counters: { Connected: 'Connect was sent.' },
  prepare: ({ parameters, project }) => project.template(parameters.number),
  run({ session, parameters, prepared: numberFor, counters }) {
    const digits = numberFor(session).replace(/[+\s().-]/g, '');
    if (!/^\d{1,32}$/.test(digits)) throw new Error(`"${digits}" is not a number of 1 to 32 digits`);
    const destinationRoutingAddress = [{ digits, nature: NATURES[parameters.nature], plan: ISDN_PLAN }];
    if (instruct(session, 'connect', { destinationRoutingAddress })) counters.Connected.increment();
  },
});
