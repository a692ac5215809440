import { defineFeature } from 'signalbox';
import { CAP_SETUP, instruct } from './instruct.ts';

export const CapReleaseCall = defineFeature({
  name: 'CapReleaseCall',
  summary: 'Tells the MSC to end the call.',
  points: CAP_SETUP,
  parameters: {
    type: 'object',
    properties: { cause: { type: 'integer', minimum: 1, maximum: 127, default: 31, description: 'The Q.850 cause.' } },
    additionalProperties: false,
  },
  counters: { Released: 'ReleaseCall was sent.' },
  run({ session, parameters: { cause }, counters }) {
    if (instruct(session, 'releaseCall', { cause })) counters.Released.increment();
  },
});
