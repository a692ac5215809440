import { defineField } from './field.ts';

const METHODS = [
  'INVITE',
  'ACK',
  'BYE',
  'CANCEL',
  'OPTIONS',
  'REGISTER',
  'MESSAGE',
  'SUBSCRIBE',
  'NOTIFY',
  'PUBLISH',
  'REFER',
  'INFO',
  'PRACK',
  'UPDATE',
] as const;

export const SipMethod = defineField({
  name: 'SipMethod',
  type: 'enum',
  values: METHODS,
  summary: 'The method of the SIP request that started the session.',
  filledByEngine: true,
});

export const CalledNumber = defineField({
  name: 'CalledNumber',
  type: 'string',
  summary: 'The number that was called or written to: digits, without a plus or separators.',
  filledByEngine: true,
});

export const CallingNumber = defineField({
  name: 'CallingNumber',
  type: 'string',
  summary:
    'The number of the caller or sender, from P-Asserted-Identity or else From: digits, without a plus or separators.',
  filledByEngine: true,
});

export const EventMethod = defineField({
  name: 'EventMethod',
  type: 'enum',
  values: METHODS,
  summary: 'The method of the SIP request being handled, or of the request that the response being handled answers.',
  filledByEngine: true,
});

export const EventStatus = defineField({
  name: 'EventStatus',
  type: 'number',
  summary: 'The status of the SIP response being handled.',
  filledByEngine: true,
});

export const EventLeg = defineField({
  name: 'EventLeg',
  type: 'string',
  summary: 'The name of the leg on which the event being handled arrived.',
  filledByEngine: true,
});

export const EventTimer = defineField({
  name: 'EventTimer',
  type: 'string',
  summary: 'The name of the timer being handled.',
  filledByEngine: true,
});
