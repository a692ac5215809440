import { defineField, defineObjectField } from 'signalbox';
import type { Companion } from './data/read-companion.ts';
import type { OperatorBarring } from './data/read-operator-barring.ts';

function flag<const Name extends string>(name: Name, summary: string) {
  return defineField({ name, type: 'boolean', summary });
}

function text<const Name extends string>(name: Name, summary: string) {
  return defineField({ name, type: 'string', summary });
}

export const SubscriberDataSource = defineField({
  name: 'SubscriberDataSource',
  type: 'enum',
  values: ['HSS', 'HLR'],
  summary: "Where the served user's services are kept. HSS stands for any source of the `subscribers` section.",
});

export const RegistrationDataSource = defineField({
  name: 'RegistrationDataSource',
  type: 'enum',
  values: ['CASSANDRA', 'HSS'],
  summary: "Who says whether a user is registered: the gateway's store, of whichever kind, or the HSS.",
});

export const SubscriberDataStatus = defineField({
  name: 'SubscriberDataStatus',
  type: 'enum',
  values: ['LOADED', 'ABSENT', 'UNREADABLE', 'UNAVAILABLE'],
  summary: "How the look-up of the served user's data ended. Whatever could be read applies in every case.",
});

export const MMTelODBServiceData = defineObjectField<OperatorBarring>()({
  name: 'MMTelODBServiceData',
  summary: 'What the operator has barred for the served user.',
});

export const MetaswitchCompanionDevice = defineObjectField<Companion>()({
  name: 'MetaswitchCompanionDevice',
  summary: 'The identities of a companion device, such as a watch.',
});

export const UseHLRBasedCSRN = flag('UseHLRBasedCSRN', 'Circuit-switched routing numbers are to come from the HLR.');
export const RetrieveHLRRoamingStatus = flag(
  'RetrieveHLRRoamingStatus',
  'The HLR is to be asked where a user is who is not registered.',
);
export const RequestIsForMmtelTransfer = flag(
  'RequestIsForMmtelTransfer',
  "The call is to the number that moves a session to another of the user's devices.",
);
export const ConferenceFactoryPSI = text('ConferenceFactoryPSI', 'The conference factory that was called.');

export const CMSISDN = text(
  'CMSISDN',
  "The correlation MSISDN of the served user's only registered device, as digits.",
);
export const HasCMSISDN = flag('HasCMSISDN', 'CMSISDN is set.');

export const AttemptedATI = flag('AttemptedATI', 'The HLR has been asked where the served user is.');
export const DiscoveredAccessNetworkInformation = text(
  'DiscoveredAccessNetworkInformation',
  "The served user's cell according to the HLR, in the form of P-Access-Network-Info.",
);
export const SubscriberLocationMscAddress = text(
  'SubscriberLocationMscAddress',
  "The number of the served user's MSC.",
);
export const VLRNumber = text('VLRNumber', "The number of the served user's VLR.");
export const DestinationCountryIsoCC = text('DestinationCountryIsoCC', "The ISO code of the other party's country.");
export const OcImTdpHeader = text('OcImTdpHeader', "The served user's CAMEL trigger, as the value of OC-IM-TDP.");

export const BarIncomingCall = flag('BarIncomingCall', 'MMTelICB is to bar the call, whatever the rules say.');
export const ICBBarred = flag('ICBBarred', 'MMTelICB barred the call.');
export const ICBBarredWithAnnouncement = flag(
  'ICBBarredWithAnnouncement',
  'MMTelICB barred the call, and queued an announcement.',
);
export const OCBBarred = flag('OCBBarred', 'MMTelOCB barred the call.');
export const OCBBarredWithAnnouncement = flag(
  'OCBBarredWithAnnouncement',
  'MMTelOCB barred the call, and queued an announcement.',
);
export const ICMCallBarred = flag('ICMCallBarred', 'An international call was barred for want of its prefix.');
export const ICMAnnouncementQueued = flag(
  'ICMAnnouncementQueued',
  'An announcement about an international call is queued.',
);
export const RejectedCallAsDialPlanDoesNotMatch = flag(
  'RejectedCallAsDialPlanDoesNotMatch',
  'The dialled number does not fit the dial plan.',
);

export const SharedIdentitySip = text(
  'SharedIdentitySip',
  'The SIP URI that a companion device shares with the phone.',
);
export const SharedIdentityTel = text(
  'SharedIdentityTel',
  'The tel URI that a companion device shares with the phone.',
);
export const UndisclosedIdentity = text(
  'UndisclosedIdentity',
  "A companion device's own identity, which others are not to see.",
);
export const HideUndisclosedIdentities = flag(
  'HideUndisclosedIdentities',
  "The caller's undisclosed identity is to be replaced by the shared one.",
);
