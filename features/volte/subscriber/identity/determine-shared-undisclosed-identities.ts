import { defineFeature, pointsOf, RegistrationRecords } from 'signalbox';
import { CallType, Subscriber } from '../../fields.ts';
import { isSameIdentity } from '../../numbers.ts';
import { HomeNetwork } from '../../settings.ts';
import {
  BarIncomingCall,
  HideUndisclosedIdentities,
  MetaswitchCompanionDevice,
  SharedIdentitySip,
  SharedIdentityTel,
  UndisclosedIdentity,
} from '../fields.ts';

export const DetermineSharedUndisclosedIdentities = defineFeature({
  name: 'DetermineSharedUndisclosedIdentities',
  summary:
    'Finds whether the served user is a companion device under its own identity. A call from that identity is to show the shared one, and a call to it is to be barred.',
  points: pointsOf(['setup'], ['SipAccess']),
  settings: {
    type: 'object',
    properties: {
      hideUndisclosedIdentities: {
        type: 'boolean',
        default: true,
        description: 'With false, such calls are left as they are.',
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork },
  requires: [Subscriber, CallType],
  reads: [MetaswitchCompanionDevice, RegistrationRecords],
  writes: [SharedIdentitySip, SharedIdentityTel, UndisclosedIdentity, HideUndisclosedIdentities, BarIncomingCall],
  counters: {
    SubscriberIsSharedIdentity: 'The served user is the shared identity.',
    SubscriberIsUndisclosedIdentity: 'The served user is the undisclosed one.',
    HideUndisclosedIdentities: 'The call will be barred, or show the shared identity.',
    UnableToDetermineUndisclosedIdentity: 'Neither the document nor the registration names a shared identity.',
  },
  run({ fields, settings, shared: { home }, counters }) {
    const companion = fields.MetaswitchCompanionDevice;
    // An emergency service must be able to call the very device back.
    if (!companion || fields.CallType === 'EmergencyCall') return;
    const { undisclosed } = companion;
    const registered = undisclosed
      ? (fields.RegistrationRecords?.[0]?.publicIds.filter((id) => !isSameIdentity(id, undisclosed, home)) ?? [])
      : [];
    const shared = companion.shared.length > 0 ? companion.shared : registered;
    if (shared.length === 0) return counters.UnableToDetermineUndisclosedIdentity.increment();
    fields.SharedIdentitySip = shared.find((id) => /^sip/i.test(id));
    fields.SharedIdentityTel = shared.find((id) => /^tel/i.test(id));

    const isServed = (id: string) => isSameIdentity(id, fields.Subscriber, home);
    if (undisclosed ? !isServed(undisclosed) : shared.some(isServed))
      return counters.SubscriberIsSharedIdentity.increment();
    fields.UndisclosedIdentity = fields.Subscriber;
    counters.SubscriberIsUndisclosedIdentity.increment();
    if (!settings.hideUndisclosedIdentities) return;
    fields.HideUndisclosedIdentities = true;
    if (fields.CallType === 'MobileTerminating') fields.BarIncomingCall = true;
    counters.HideUndisclosedIdentities.increment();
  },
});
