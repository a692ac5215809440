import { defineField, defineObjectField } from 'signalbox';

export const MidCallAnnouncementInfoQueue = defineObjectField<readonly number[]>()({
  name: 'MidCallAnnouncementInfoQueue',
  summary: 'The IDs of the announcements that a party to an answered call is to hear, in order.',
});

export const MidCallAnnouncementPlayedParty = defineField({
  name: 'MidCallAnnouncementPlayedParty',
  type: 'string',
  summary: 'The name of the leg that hears mid-call announcements. Unset means the caller.',
});

export const MidCallEndSessionWithAnnouncement = defineField({
  name: 'MidCallEndSessionWithAnnouncement',
  type: 'boolean',
  summary: 'The call is ended once its mid-call announcements have been played.',
});

export const AnnouncementLanguage = defineField({
  name: 'AnnouncementLanguage',
  type: 'string',
  summary: 'The locale that the media server is asked for, such as `en_GB`, instead of the configured one.',
});

export const AnnouncementPlaying = defineField({
  name: 'AnnouncementPlaying',
  type: 'boolean',
  summary: 'An announcement is being set up, played or taken down.',
});

export const DiversionReason = defineField({
  name: 'DiversionReason',
  type: 'enum',
  values: ['UNCONDITIONAL', 'BUSY', 'NO_REPLY', 'NOT_REACHABLE', 'NOT_LOGGED_IN', 'DEFLECTION'],
  summary: 'Why this session diverted the call. Unset if it has not.',
});

export const DiversionTarget = defineField({
  name: 'DiversionTarget',
  type: 'string',
  summary: 'The URI that this session diverted the call to.',
});

export const DiversionCount = defineField({
  name: 'DiversionCount',
  type: 'number',
  summary: "How often the call has been diverted, this session's diversion included.",
});

export const SuppressCdiv = defineField({
  name: 'SuppressCdiv',
  type: 'boolean',
  summary: 'While true, a refusal does not divert the call.',
});

export const CallIsWaiting = defineField({
  name: 'CallIsWaiting',
  type: 'boolean',
  summary: 'The served user was in another call, and was offered this one as a waiting call.',
});

export const HeldStatusChanged = defineField({
  name: 'HeldStatusChanged',
  type: 'boolean',
  summary: 'The message being handled has put the call on hold, or taken it off.',
});

export const SessionIsHeld = defineField({ name: 'SessionIsHeld', type: 'boolean', summary: 'The call is on hold.' });

export const LastActiveTime = defineField({
  name: 'LastActiveTime',
  type: 'number',
  summary: 'When the call was last taken off hold, in milliseconds since 1970.',
});

export const LastHeldTime = defineField({
  name: 'LastHeldTime',
  type: 'number',
  summary: 'When the call was last put on hold, in milliseconds since 1970.',
});

export const FlexibleAlertingMode = defineField({
  name: 'FlexibleAlertingMode',
  type: 'enum',
  values: ['NONE', 'PARALLEL', 'SEQUENTIAL'],
  summary: "How the members of the called group are alerted. NONE if the call is not for a group's pilot.",
});

export const FlexibleAlertingGroupMode = defineField({
  name: 'FlexibleAlertingGroupMode',
  type: 'enum',
  values: ['GROUP_NONE', 'SINGLE_USER', 'MULTIPLE_USERS'],
  summary: 'Whether the group is busy when one member is (SINGLE_USER), or only when all are.',
});

export const StripPreconditionsLegNames = defineObjectField<readonly string[]>()({
  name: 'StripPreconditionsLegNames',
  summary: 'The legs whose INVITE should go without preconditions.',
});
