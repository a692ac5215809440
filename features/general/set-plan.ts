import { defineFeature } from 'signalbox';

export const SetPlan = defineFeature({
  name: 'SetPlan',
  summary: "Sets the plan ID in the session's selection key. The change counts from the next block.",
  parameters: {
    type: 'object',
    properties: { id: { type: 'string', format: 'plan-id', pattern: '^[^:]*$', description: 'The plan ID.' } },
    required: ['id'],
    additionalProperties: false,
  },
  run({ session, parameters }) {
    session.setKey('planId', parameters.id);
  },
});
