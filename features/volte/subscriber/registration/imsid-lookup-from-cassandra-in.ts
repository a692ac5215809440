import { defineFeature, pointsOf, Registrations } from 'signalbox';
import { IsLoggedIn, Subscriber } from '../../fields.ts';
import { RegistrationDataSource } from '../fields.ts';
import { LOOKUP_COUNTERS, registeredDevices } from './registered-devices.ts';

export const IMSIDLookupFromCassandraIN = defineFeature({
  name: 'IMSIDLookupFromCassandraIN',
  summary: "Finds in the gateway's store whether the served user of a CAP InitialDP is registered.",
  points: pointsOf(['setup'], ['DirectAccess']),
  reads: [Subscriber, RegistrationDataSource],
  writes: [IsLoggedIn],
  services: { registrations: Registrations },
  counters: {
    ...LOOKUP_COUNTERS,
    CassandraQueried: 'The store was asked for an identity.',
    ImsUserStateSourceNotApplicable: 'RegistrationDataSource is HSS, so nothing was done.',
  },
  async run(context) {
    const { fields, counters } = context;
    if (fields.RegistrationDataSource === 'HSS') counters.ImsUserStateSourceNotApplicable.increment();
    else await registeredDevices(context, counters.CassandraQueried);
  },
});
