import { defineFeature, pointsOf } from 'signalbox';
import { incomingDialogue } from './incoming.ts';

export const IPSMGWSCCPWhitelist = defineFeature({
  name: 'IPSMGWSCCPWhitelist',
  summary: 'Aborts a dialogue from a global title that is not listed. A caller without a global title is let in.',
  points: pointsOf(['setup'], ['SipThirdPartyAccess', 'DirectAccess']),
  settings: {
    type: 'object',
    properties: {
      list: {
        type: 'string',
        format: 'list-name',
        description: 'The address list of global titles that may call. Without one, or while it is empty, all may.',
      },
    },
    additionalProperties: false,
  },
  counters: { Rejected: 'A dialogue was aborted.' },
  prepare: ({ settings, project }) => (settings.list ? project.list(settings.list) : undefined),
  run({ session, prepared: listOf, counters }) {
    const leg = incomingDialogue(session);
    const list = listOf?.(session);
    const { digits } = leg.remoteAddress;
    if (!digits || !list?.size || list.has(digits)) return;
    counters.Rejected.increment();
    leg.abort();
    session.end();
  },
});
