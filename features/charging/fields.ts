import { defineField, defineObjectField, type SccpAddress, type Tpdu } from 'signalbox';

export const Impu = defineField({
  name: 'Impu',
  type: 'string',
  summary: 'The public identity that accepted a delivery over SIP.',
});

export const OrigSccpAddress = defineField({
  name: 'OrigSccpAddress',
  type: 'string',
  summary: 'The SCCP address from which the dialogue that started the session came.',
});

export const DestSccpAddress = defineField({
  name: 'DestSccpAddress',
  type: 'string',
  summary: 'The SCCP address to which that dialogue was sent.',
});

export const DialogueAddresses = defineObjectField<{
  readonly origin: SccpAddress;
  readonly destination: SccpAddress;
}>()({
  name: 'DialogueAddresses',
  summary: 'OrigSccpAddress and DestSccpAddress, in their parts.',
});

export interface RecordedMessage {
  readonly tpdu: Tpdu | undefined;
  readonly message: { readonly accepted: boolean };
}

export const RecordedMessages = defineObjectField<readonly RecordedMessage[]>()({
  name: 'RecordedMessages',
  summary: 'Each short message that the session has tried to pass on. One dialogue can bring several.',
});
