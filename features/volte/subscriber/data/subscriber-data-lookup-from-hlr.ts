import { defineFeature, RegistrationRecords, Ss7, type TcapArgumentOf } from 'signalbox';
import { CallType, MMTelServices, Subscriber } from '../../fields.ts';
import { HomeNetwork } from '../../settings.ts';
import { MMTelODBServiceData, SubscriberDataStatus } from '../fields.ts';
import { HLR_TIMEOUT_MS, HlrConfig, hlrAddressing, servedMsisdn } from '../hlr.ts';
import { operatorBarringFromHlr, servicesFromHlr } from './hlr-services.ts';
import { networkDefaults } from './read-services.ts';

type Wanted = TcapArgumentOf<'anyTimeSubscriptionInterrogation'>['requestedSubscriptionInfo'];

const SERVICES: Wanted = { odb: true, cwInfo: true, clipInfo: true, clirInfo: true, holdInfo: true };
/** TS 29.002 §17.7.5. A request names one code, so forwarding takes two. */
const UNCONDITIONAL_FORWARDING: Wanted = { requestedSsInfo: { ssCode: 0x21 } };
const CONDITIONAL_FORWARDING: Wanted = { requestedSsInfo: { ssCode: 0x28 } };

export const SubscriberDataLookupFromHLR = defineFeature({
  name: 'SubscriberDataLookupFromHLR',
  aliases: ['SubscriberDataLookupFromHlr'],
  summary: "Reads the served user's services and operator barring from the HLR, with AnyTimeSubscriptionInterrogation.",
  timeoutMs: HLR_TIMEOUT_MS,
  shared: { hlr: HlrConfig, home: HomeNetwork },
  requires: [Subscriber, CallType],
  reads: [RegistrationRecords],
  writes: [MMTelServices, MMTelODBServiceData, SubscriberDataStatus],
  services: { ss7: Ss7 },
  counters: {
    RequestSent: 'A query was sent.',
    RequestSuccessful: "The served user's services were read.",
    SubscriberDataAbsent: 'The HLR does not know the served user.',
    RequestFailed: 'The HLR was silent, or refused.',
  },
  prepare: ({ shared: { hlr, home } }) => ({ addressing: hlrAddressing(hlr), defaults: networkDefaults(home) }),
  async run({ fields, prepared: { addressing, defaults }, services: { ss7 }, counters, warn }) {
    fields.MMTelServices = defaults.services;
    for (const fault of defaults.faults) warn(fault);
    const { about, dialogue } = addressing(servedMsisdn(fields));
    const ask = (requestedSubscriptionInfo: Wanted) => {
      counters.RequestSent.increment();
      return ss7.query('anyTimeSubscriptionInterrogation', { ...about, requestedSubscriptionInfo }, dialogue);
    };
    const isTerminating = fields.CallType === 'MobileTerminating';
    const [main, forwarding] = await Promise.all([
      ask(isTerminating ? { ...SERVICES, ...UNCONDITIONAL_FORWARDING } : SERVICES),
      isTerminating ? ask(CONDITIONAL_FORWARDING) : undefined,
    ]);
    if (main.type === 'error' && main.error.name === 'unknownSubscriber') {
      fields.SubscriberDataStatus = 'ABSENT';
      return counters.SubscriberDataAbsent.increment();
    }
    if (main.type === 'result') {
      const conditional = forwarding?.type === 'result' ? forwarding.result : undefined;
      fields.MMTelServices = { ...defaults.services, ...servicesFromHlr(main.result, conditional) };
      fields.MMTelODBServiceData = operatorBarringFromHlr(main.result);
    }
    // An error for the second query says only that the subscriber has no conditional forwarding.
    const cause =
      main.type === 'error' ? main.error.name : [main, forwarding].find((answer) => answer?.type === 'failure')?.detail;
    fields.SubscriberDataStatus = cause === undefined ? 'LOADED' : 'UNAVAILABLE';
    if (cause === undefined) return counters.RequestSuccessful.increment();
    counters.RequestFailed.increment();
    warn(`the HLR gave no subscription: ${cause}`);
  },
});
