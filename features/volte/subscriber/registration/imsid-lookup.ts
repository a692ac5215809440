import { defineFeature, RegistrationRecords, Registrations } from 'signalbox';
import { IsLoggedIn, Subscriber } from '../../fields.ts';
import { CMSISDN, HasCMSISDN } from '../fields.ts';
import { LOOKUP_COUNTERS, noteDevices, registeredDevices } from './registered-devices.ts';

export const IMSIDLookup = defineFeature({
  name: 'IMSIDLookup',
  summary:
    "Finds the served user's registered devices. The gateway keeps registrations in its store and not in the HSS, so this reads what IMSIDLookupFromCassandraSIP reads.",
  reads: [Subscriber],
  writes: [RegistrationRecords, IsLoggedIn, CMSISDN, HasCMSISDN],
  services: { registrations: Registrations },
  counters: { ...LOOKUP_COUNTERS, CacheQueried: 'The store was asked for an identity.' },
  async run(context) {
    noteDevices(context.fields, await registeredDevices(context, context.counters.CacheQueried));
  },
});
