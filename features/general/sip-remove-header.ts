import { defineFeature, queuedSipMessages } from 'signalbox';
import { headerNameSchema } from './header-name.ts';

export const SipRemoveHeader = defineFeature({
  name: 'SipRemoveHeader',
  summary: 'Removes a header, in any spelling, from each SIP message that is queued to be sent.',
  parameters: {
    type: 'object',
    properties: {
      name: headerNameSchema(
        ['from', 'f', 'to', 't'],
        'A header name other than From, To, Via, Call-ID, CSeq, Content-Length, Max-Forwards, RSeq and RAck.',
      ),
    },
    required: ['name'],
    additionalProperties: false,
  },
  run({ session, parameters }) {
    for (const message of queuedSipMessages(session)) message.remove(parameters.name);
  },
});
