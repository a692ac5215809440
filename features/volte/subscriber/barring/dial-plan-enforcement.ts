import { defineFeature, isSipRequest, pointsOf, telephoneNumberOf } from 'signalbox';
import { CallType } from '../../fields.ts';
import { REFUSAL_FIELDS, refuseCall } from '../../refusal.ts';
import { ANNOUNCEMENT_ID, DIGITS, HomeNetwork } from '../../settings.ts';
import { RejectedCallAsDialPlanDoesNotMatch } from '../fields.ts';

export const DialPlanEnforcement = defineFeature({
  name: 'DialPlanEnforcement',
  summary: 'Refuses a number that was dialled without a national or international prefix, and has the wrong length.',
  points: pointsOf(['setup'], ['SipAccess']),
  settings: {
    type: 'object',
    properties: {
      endSessionOnEnforcement: { type: 'boolean', default: false, description: 'Whether the dial plan is enforced.' },
      endSessionAnnouncementId: { ...ANNOUNCEMENT_ID, description: 'What a refused caller hears; 0 for nothing.' },
      endSessionSipResponseCode: {
        type: 'integer',
        minimum: 400,
        maximum: 699,
        default: 484,
        description: 'The status that a refused caller gets.',
      },
      prefixes: {
        type: 'array',
        default: [],
        description: 'The lengths that may follow each prefix. The longest prefix that matches counts.',
        items: {
          type: 'object',
          properties: {
            prefix: { ...DIGITS, description: 'The first digits.' },
            minDigits: { type: 'integer', minimum: 0, default: 0, description: 'The fewest digits after them.' },
            maxDigits: { type: 'integer', minimum: 0, description: 'The most digits after them.' },
          },
          required: ['prefix', 'maxDigits'],
          additionalProperties: false,
        },
      },
      defaultMaximumNumberOfDigits: {
        type: 'integer',
        minimum: 7,
        maximum: 20,
        default: 10,
        description: 'The most digits of a number that has none of the prefixes.',
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork },
  requires: [CallType],
  writes: [...REFUSAL_FIELDS, RejectedCallAsDialPlanDoesNotMatch],
  counters: {
    IgnoringAddress: 'There was nothing to check.',
    DialPlanMatched: 'The number fits the dial plan.',
    DialPlanIsNotMatched: 'It does not, and the call was refused.',
  },
  prepare: ({ settings: { prefixes, defaultMaximumNumberOfDigits }, shared: { home } }) => ({
    longestFirst: prefixes.toSorted((one, other) => other.prefix.length - one.prefix.length),
    shortestChecked: Math.min(
      home.minNormalizableLength,
      defaultMaximumNumberOfDigits,
      ...prefixes.map(({ prefix, minDigits, maxDigits }) => prefix.length + (minDigits || maxDigits)),
    ),
  }),
  run({ session, fields, settings, shared: { home }, prepared, counters }) {
    const { event } = session;
    const isOutgoing = fields.CallType === 'MobileOriginating' || fields.CallType === 'MobileForwarded';
    const applies = settings.endSessionOnEnforcement && isOutgoing && !fields.CallRefused && isSipRequest(event);
    const number = (applies && telephoneNumberOf(event.message.uri)) || '';
    if (number.length < prepared.shortestChecked || /[*#]/.test(number)) return counters.IgnoringAddress.increment();

    const isQualified = ['+', home.internationalPrefix, home.nationalPrefix].some(
      (prefix) => prefix && number.startsWith(prefix),
    );
    const { prefix, minDigits, maxDigits } = prepared.longestFirst.find((each) => number.startsWith(each.prefix)) ?? {
      prefix: '',
      minDigits: 0,
      maxDigits: settings.defaultMaximumNumberOfDigits,
    };
    const rest = number.length - prefix.length;
    if (isQualified || (rest >= minDigits && rest <= maxDigits)) return counters.DialPlanMatched.increment();
    counters.DialPlanIsNotMatched.increment();
    fields.RejectedCallAsDialPlanDoesNotMatch = true;
    refuseCall(session, fields, settings.endSessionSipResponseCode, settings.endSessionAnnouncementId);
  },
});
