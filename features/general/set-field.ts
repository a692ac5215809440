import { defineFeature } from 'signalbox';

export const SetField = defineFeature({
  name: 'SetField',
  summary: 'Sets a session field, such as one that the project declares under `fields`.',
  parameters: {
    type: 'object',
    properties: {
      name: { type: 'string', format: 'field-name', description: 'The field.' },
      value: {
        type: ['string', 'number', 'boolean'],
        format: 'field-value',
        description: "A value of the field's type.",
      },
    },
    required: ['name', 'value'],
    additionalProperties: false,
  },
  prepare: ({ parameters, project }) => project.field(parameters.name),
  run({ session, parameters, prepared: field }) {
    field.set(session, parameters.value);
  },
});
