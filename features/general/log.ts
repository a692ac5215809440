import { defineFeature } from 'signalbox';

export const Log = defineFeature({
  name: 'Log',
  summary: "Writes a line to the gateway's log.",
  parameters: {
    type: 'object',
    properties: {
      message: { type: 'string', format: 'template', description: "The text; `{Field}` stands for a field's value." },
      level: { type: 'string', enum: ['debug', 'info', 'warn', 'error'], default: 'info', description: 'The level.' },
    },
    required: ['message'],
    additionalProperties: false,
  },
  prepare: ({ parameters, project }) => project.template(parameters.message),
  run({ session, parameters, prepared: message, log }) {
    log[parameters.level]({}, message(session));
  },
});
