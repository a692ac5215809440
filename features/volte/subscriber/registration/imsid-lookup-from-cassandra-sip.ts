import { defineFeature, RegistrationRecords, Registrations } from 'signalbox';
import { IsLoggedIn, Subscriber } from '../../fields.ts';
import { CMSISDN, HasCMSISDN } from '../fields.ts';
import { LOOKUP_COUNTERS, noteDevices, registeredDevices } from './registered-devices.ts';

export const IMSIDLookupFromCassandraSIP = defineFeature({
  name: 'IMSIDLookupFromCassandraSIP',
  summary: "Finds the served user's registered devices, in whichever store the gateway uses.",
  reads: [Subscriber],
  writes: [RegistrationRecords, IsLoggedIn, CMSISDN, HasCMSISDN],
  services: { registrations: Registrations },
  counters: {
    ...LOOKUP_COUNTERS,
    CassandraQueried: 'The store was asked for an identity.',
    MultipleDevicesRegistered: 'The served user has several devices.',
    RegistrationOutOfSync: 'The S-CSCF and the store disagree on whether the served user is registered.',
  },
  async run(context) {
    const { fields, counters } = context;
    const devices = await registeredDevices(context, counters.CassandraQueried);
    noteDevices(fields, devices);
    if (devices.length > 1) counters.MultipleDevicesRegistered.increment();
    if (fields.IsLoggedIn === (devices.length === 0)) counters.RegistrationOutOfSync.increment();
  },
});
