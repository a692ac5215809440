import { defineFeature, Subscribers } from 'signalbox';
import { IsLoggedIn, Subscriber } from '../../fields.ts';
import { HSS_TIMEOUT_MS } from '../data/subscriber-data-lookup-from-hss.ts';
import { RegistrationDataSource } from '../fields.ts';

export const IMSUserStateLookupFromHSS = defineFeature({
  name: 'IMSUserStateLookupFromHSS',
  summary: 'Asks the HSS, over Diameter Sh, whether the served user is registered.',
  timeoutMs: HSS_TIMEOUT_MS,
  requires: [Subscriber],
  reads: [RegistrationDataSource],
  writes: [IsLoggedIn],
  services: { subscribers: Subscribers },
  counters: {
    ImsUserStateQueried: 'The HSS was asked.',
    ImsUserStateRetrieveSuccess: 'It gave the state.',
    ImsUserStateRetrieveSuccessNoData: 'It answered without a state.',
    ImsUserStateUnknownSubscriber: 'It does not know the served user.',
    ImsUserStateRetrieveFail: 'It was silent, or refused.',
    SubscriberNotRegistered: 'The served user is not registered.',
    ImsUserStateSourceNotApplicable: 'RegistrationDataSource is CASSANDRA, so nothing was done.',
  },
  async run({ fields, services: { subscribers }, counters }) {
    if (fields.RegistrationDataSource === 'CASSANDRA') return counters.ImsUserStateSourceNotApplicable.increment();
    counters.ImsUserStateQueried.increment();
    const state = await subscribers.userState(fields.Subscriber).catch((error) => {
      counters.ImsUserStateRetrieveFail.increment();
      throw error;
    });
    fields.IsLoggedIn = state === 'REGISTERED';
    if (state === undefined) return counters.ImsUserStateRetrieveSuccessNoData.increment();
    if (state === 'UNKNOWN_USER') return counters.ImsUserStateUnknownSubscriber.increment();
    counters.ImsUserStateRetrieveSuccess.increment();
    if (state !== 'REGISTERED') counters.SubscriberNotRegistered.increment();
  },
});
