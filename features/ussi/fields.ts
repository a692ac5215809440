import { defineField, defineObjectField, USSD_LANGUAGES, type UssdString } from 'signalbox';

/** TS 24.390 §5.1.3.3. */
export const UssiError = { UNSPECIFIED: 1, UNKNOWN_ALPHABET: 2, UNEXPECTED_DATA_VALUE: 3, BUSY: 4 } as const;

export const UssdTextAsText = defineField({
  name: 'UssdTextAsText',
  type: 'string',
  summary: 'What the subscriber dialled, such as `*100#`; later, the answer to show.',
});

export const UssdTextAsBytes = defineObjectField<UssdString>()({
  name: 'UssdTextAsBytes',
  summary: 'The USSD string as MAP carries it, with its data coding scheme.',
});

export const UssdLanguageDcsMapping = defineField({
  name: 'UssdLanguageDcsMapping',
  type: 'enum',
  values: USSD_LANGUAGES,
  summary: 'The language of the USSD string, as an ISO 639 code. It chooses the data coding scheme.',
});

export const UssiErrorCode = defineField({
  name: 'UssiErrorCode',
  type: 'number',
  summary: 'The error to tell the phone: 1 unspecified, 2 alphabet not supported, 3 unexpected data value, 4 busy.',
});

export const UssdConversationComplete = defineField({
  name: 'UssdConversationComplete',
  type: 'boolean',
  summary: 'The answer or the error is known, so the phone can be sent it in a BYE.',
});
