import { defineFeature } from 'signalbox';
import { CAP_SETUP, instruct } from './instruct.ts';

export const CapContinue = defineFeature({
  name: 'CapContinue',
  summary: 'Tells the MSC to go on with the call as it is.',
  points: CAP_SETUP,
  counters: { Continued: 'Continue was sent.' },
  run({ session, counters }) {
    if (instruct(session, 'continue', {})) counters.Continued.increment();
  },
});
