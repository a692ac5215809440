import { defineFeature, queuedSipMessages } from 'signalbox';
import { headerNameSchema } from './header-name.ts';

export const SipSetHeader = defineFeature({
  name: 'SipSetHeader',
  summary: 'Sets a header in each SIP message that is queued to be sent, replacing any of that name.',
  parameters: {
    type: 'object',
    properties: {
      name: headerNameSchema(
        [],
        'A header name other than Via, Call-ID, CSeq, Content-Length, Max-Forwards, RSeq and RAck.',
      ),
      value: { type: 'string', format: 'template', description: "The value; `{Field}` stands for a field's value." },
    },
    required: ['name', 'value'],
    additionalProperties: false,
  },
  prepare: ({ parameters, project }) => project.template(parameters.value),
  run({ session, parameters, prepared: value }) {
    for (const message of queuedSipMessages(session)) message.set(parameters.name, value(session));
  },
});
