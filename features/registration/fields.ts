import { defineField, defineObjectField, type Registration } from 'signalbox';

export const RegistrationType = defineField({
  name: 'RegistrationType',
  type: 'enum',
  values: ['INITIAL', 'REFRESH', 'DEREGISTRATION'],
  summary: 'What the REGISTER did for its device.',
});

export const PreviousRegistrationRecords = defineObjectField<readonly Registration[]>()({
  name: 'PreviousRegistrationRecords',
  summary: 'What was stored for the subscriber before this REGISTER, including registrations that had expired.',
});

export const IsSmsip = defineField({
  name: 'IsSmsip',
  aliases: ['isSmsip'],
  type: 'boolean',
  summary: 'The device that sent the REGISTER takes short messages over SIP.',
});

export const ATMResult = defineField({
  name: 'ATMResult',
  type: 'enum',
  values: ['NOT_ATTEMPTED', 'ACTIVATED', 'DEACTIVATED', 'FAILED'],
  summary: "What became of the gateway's entry for the subscriber in the HLR.",
});

export const ReadyForSMResult = defineField({
  name: 'ReadyForSMResult',
  type: 'enum',
  values: ['NOT_ATTEMPTED', 'SUCCESS', 'FAILED'],
  summary: 'How the HLR answered ReadyForSM.',
});

export const ReadyForSMError = defineField({
  name: 'ReadyForSMError',
  type: 'string',
  summary: "Why ReadyForSM failed: the MAP error's name, such as `unknownSubscriber`. Unset if none came.",
});
