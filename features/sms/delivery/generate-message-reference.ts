import { defineFeature, MessageReferences } from 'signalbox';
import { MessageReference, MSISDN } from '../fields.ts';
import { DeliveryPending, FailedToGenerateMessageReference, MtDelivery } from './fields.ts';

export const IPSMGWGenerateMessageReference = defineFeature({
  name: 'IPSMGWGenerateMessageReference',
  summary:
    "Takes the subscriber's next RP message reference from the store. Without one, the delivery gets systemFailure.",
  settings: {
    type: 'object',
    properties: {
      maxRetries: {
        type: 'integer',
        minimum: 0,
        default: 3,
        description: 'How often to try again when another delivery took the reference first.',
      },
      minRetryDelayMs: { type: 'integer', minimum: 0, default: 50, description: 'The shortest wait before a retry.' },
      maxRetryDelayMs: { type: 'integer', minimum: 0, default: 250, description: 'The longest wait before a retry.' },
    },
    additionalProperties: false,
  },
  requires: [MSISDN],
  reads: [MtDelivery],
  writes: [MessageReference, FailedToGenerateMessageReference, DeliveryPending],
  services: { references: MessageReferences },
  counters: {
    Success: 'A reference was taken.',
    UpdateFailed: 'Another delivery took it first.',
    Retries: 'It tried again.',
    RetriesExhausted: 'It gave up.',
    FailedToExecuteCassandraStatement: 'The store failed.',
  },
  async run({ settings, fields, services: { references }, counters }) {
    const giveUp = (counter: keyof typeof counters) => {
      counters[counter].increment();
      fields.MtDelivery?.fail({ name: 'systemFailure' });
      fields.DeliveryPending = false;
    };
    fields.FailedToGenerateMessageReference = true;
    const { reference, conflicts } = await references.next(fields.MSISDN, settings).catch((error) => {
      giveUp('FailedToExecuteCassandraStatement');
      throw error;
    });
    counters.UpdateFailed.increment(conflicts);
    counters.Retries.increment(Math.min(conflicts, settings.maxRetries));
    if (reference === undefined) {
      giveUp('RetriesExhausted');
      throw new Error(`other deliveries took the reference ${conflicts} times`);
    }
    fields.MessageReference = reference;
    fields.FailedToGenerateMessageReference = false;
    counters.Success.increment();
  },
});
