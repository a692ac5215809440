import { defineFeature } from 'signalbox';

export const IPSMGWEndSession = defineFeature({
  name: 'IPSMGWEndSession',
  summary: 'Drops every message that waits to be sent, and ends every leg.',
  run({ session }) {
    for (const leg of session.legs) leg.queue.length = 0;
    session.end();
  },
});
