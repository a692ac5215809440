import { defineFeature } from 'signalbox';
import { RegistrationDataSource, RetrieveHLRRoamingStatus, SubscriberDataSource, UseHLRBasedCSRN } from '../fields.ts';

export const VolteLoadServiceConfig = defineFeature({
  name: 'VolteLoadServiceConfig',
  summary: 'Copies its settings into fields, by which scripts choose where to look things up.',
  settings: {
    type: 'object',
    properties: {
      subscriberDataSource: { enum: ['HSS', 'HLR'], default: 'HSS', description: SubscriberDataSource.summary },
      registrationDataSource: {
        enum: ['CASSANDRA', 'HSS'],
        default: 'CASSANDRA',
        description: RegistrationDataSource.summary,
      },
      retrieveHlrRoamingStatus: { type: 'boolean', default: false, description: RetrieveHLRRoamingStatus.summary },
      useHlrBasedCsrn: {
        type: 'boolean',
        default: false,
        description: 'For scripts and plugins: no built-in feature reads its field.',
      },
    },
    additionalProperties: false,
  },
  writes: [SubscriberDataSource, RegistrationDataSource, RetrieveHLRRoamingStatus, UseHLRBasedCSRN],
  counters: { ConfigLoaded: 'The settings were copied.' },
  run({ fields, settings, counters }) {
    fields.SubscriberDataSource = settings.subscriberDataSource;
    fields.RegistrationDataSource = settings.registrationDataSource;
    fields.RetrieveHLRRoamingStatus = settings.retrieveHlrRoamingStatus;
    fields.UseHLRBasedCSRN = settings.useHlrBasedCsrn;
    counters.ConfigLoaded.increment();
  },
});
