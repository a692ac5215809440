import { defineField, defineObjectField } from 'signalbox';
import type { Services } from './services.ts';

export const CallType = defineField({
  name: 'CallType',
  type: 'enum',
  values: ['MobileOriginating', 'MobileTerminating', 'MobileForwarded', 'EmergencyCall'],
  summary: 'Whose side of the call the session serves. MobileForwarded is the outgoing side of a diverted call.',
});

export const Subscriber = defineField({
  name: 'Subscriber',
  type: 'string',
  summary: "The served user's public identity, as a URI without parameters.",
});

export const IsLoggedIn = defineField({
  name: 'IsLoggedIn',
  type: 'boolean',
  summary: 'The served user is registered. Unset while nothing has said either way.',
});

export const MMTelServices = defineObjectField<Services>()({
  name: 'MMTelServices',
  summary: "The served user's supplementary services. Calls share the object, so it is never changed.",
});

export const RoamingStatus = defineField({
  name: 'RoamingStatus',
  type: 'enum',
  values: ['NOT_ROAMING', 'NATIONAL', 'INTERNATIONAL', 'UNKNOWN'],
  summary: 'Where the served user is: at home, in another network of the home country, or abroad.',
});

export const RoamingIndicator = defineField({
  name: 'RoamingIndicator',
  type: 'boolean',
  summary: 'The served user is abroad.',
});

export const International = defineField({
  name: 'International',
  type: 'boolean',
  summary: 'The other party is outside the country that the served user is in.',
});

export const InternationalExHC = defineField({
  name: 'InternationalExHC',
  type: 'boolean',
  summary: "The call is international, and the other party is not in the served user's home country either.",
});

export const CallRefused = defineField({
  name: 'CallRefused',
  type: 'boolean',
  summary: 'A feature has turned the call down, at once or after an announcement. No further service should run.',
});

export const AnnouncementID = defineField({
  name: 'AnnouncementID',
  type: 'number',
  summary: 'An announcement for the caller, played after those in the queue. Zero means none.',
});

export const EarlyMediaAnnouncementInfoQueue = defineObjectField<readonly number[]>()({
  name: 'EarlyMediaAnnouncementInfoQueue',
  summary: 'The IDs of the announcements that the caller is to hear before the call goes on, in order.',
});

export const EndSessionAfterAnnouncement = defineField({
  name: 'EndSessionAfterAnnouncement',
  type: 'number',
  summary: 'The SIP status with which the call is refused once its announcements have been played.',
});

export const CurrentCallingLegName = defineField({
  name: 'CurrentCallingLegName',
  type: 'string',
  summary: 'The leg towards the caller.',
});

export const CurrentCalledLegName = defineField({
  name: 'CurrentCalledLegName',
  type: 'string',
  summary: 'The leg on which the call was answered.',
});

export const CurrentLocalLegName = defineField({
  name: 'CurrentLocalLegName',
  type: 'string',
  summary: 'The leg towards the served user.',
});

export const CurrentRemoteLegName = defineField({
  name: 'CurrentRemoteLegName',
  type: 'string',
  summary: 'The leg towards the other party.',
});
