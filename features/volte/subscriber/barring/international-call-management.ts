import { defineFeature, isSipRequest, pointsOf, telephoneNumberOf } from 'signalbox';
import { CallType, International } from '../../fields.ts';
import { queueAnnouncement, REFUSAL_FIELDS, refuseCall } from '../../refusal.ts';
import { ANNOUNCEMENT_ID, HomeNetwork } from '../../settings.ts';
import { DestinationCountryIsoCC, ICMAnnouncementQueued, ICMCallBarred } from '../fields.ts';
import { DECLINE } from './verdict.ts';

const POLICY = {
  barMissingPrefix: {
    type: 'boolean',
    default: false,
    description: 'Bar an international call that was dialled with neither a plus nor the international prefix.',
  },
  missingPrefixAnnouncementId: { ...ANNOUNCEMENT_ID, description: 'What such a caller hears; 0 for nothing.' },
  announcementId: {
    ...ANNOUNCEMENT_ID,
    description: 'What is played before any other international call; 0 for nothing.',
  },
} as const;

export const InternationalCallManagement = defineFeature({
  name: 'InternationalCallManagement',
  summary: 'Announces an international call, or bars one that was not dialled as such.',
  points: pointsOf(['setup'], ['SipAccess']),
  settings: {
    type: 'object',
    properties: {
      ...POLICY,
      countries: {
        type: 'object',
        additionalProperties: { type: 'object', properties: POLICY, additionalProperties: false },
        default: {},
        description: "By the ISO code of the destination's country: settings that replace those above.",
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork },
  requires: [CallType],
  reads: [International, DestinationCountryIsoCC],
  writes: [...REFUSAL_FIELDS, ICMCallBarred, ICMAnnouncementQueued],
  counters: {
    IncrementCallBarred: 'A call was barred.',
    IncrementPlayingCallBarredAnnouncement: 'An announcement was queued for a barred call.',
    IncrementPlayingInternationalCallAnnouncement: 'An announcement was queued for a call that goes on.',
  },
  run({ session, fields, settings, shared: { home }, counters }) {
    const { event } = session;
    if (fields.CallType !== 'MobileOriginating' || !fields.International || fields.CallRefused || !isSipRequest(event))
      return;
    const policy = settings.countries[fields.DestinationCountryIsoCC ?? ''] ?? settings;
    const dialled = telephoneNumberOf(event.message.uri) ?? '';
    // The countries of the North American plan call each other with 1 and ten digits.
    const isNorthAmerican = home.countryCode === '1' && /^1\d{10}$/.test(dialled);
    const isExplicit = dialled.startsWith('+') || dialled.startsWith(home.internationalPrefix) || isNorthAmerican;
    fields.ICMCallBarred = policy.barMissingPrefix && !isExplicit;
    if (fields.ICMCallBarred) {
      counters.IncrementCallBarred.increment();
      fields.ICMAnnouncementQueued = refuseCall(session, fields, DECLINE, policy.missingPrefixAnnouncementId);
      if (fields.ICMAnnouncementQueued) counters.IncrementPlayingCallBarredAnnouncement.increment();
    } else {
      fields.ICMAnnouncementQueued = queueAnnouncement(fields, policy.announcementId);
      if (fields.ICMAnnouncementQueued) counters.IncrementPlayingInternationalCallAnnouncement.increment();
    }
  },
});
