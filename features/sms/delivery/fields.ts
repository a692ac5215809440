import { defineField, defineObjectField } from 'signalbox';
import type { Delivery } from './delivery.ts';

export const MtDelivery = defineObjectField<Delivery>()({
  name: 'MtDelivery',
  summary: "The service centre's latest ForwardSM, with its route and what has been tried.",
});

export const DeliveryPending = defineField({
  name: 'DeliveryPending',
  type: 'boolean',
  summary: 'A message waits for a delivery attempt: it has just come, or the first network has failed.',
});

export const CorrelatedMTFSM = defineField({
  name: 'CorrelatedMTFSM',
  type: 'boolean',
  summary: 'The IMSI in the ForwardSM is one that the gateway gave out.',
});

export const FailedToGenerateMessageReference = defineField({
  name: 'FailedToGenerateMessageReference',
  type: 'boolean',
  summary: 'The store gave no RP message reference.',
});

export const CSDeliveryAttempted = defineField({
  name: 'CSDeliveryAttempted',
  type: 'boolean',
  summary: 'The message has been queued for the MSC or SGSN.',
});

export const CSDeliveryFailed = defineField({
  name: 'CSDeliveryFailed',
  type: 'boolean',
  summary: 'The MSC or SGSN did not deliver the message.',
});
