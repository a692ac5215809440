import {
  defineFeature,
  messageOf,
  RegistrationRecords,
  ServiceIndication,
  type SubscriberDocument,
  Subscribers,
  XmlError,
} from 'signalbox';
import { MMTelServices, Subscriber } from '../../fields.ts';
import { isSameIdentity, telFormOf } from '../../numbers.ts';
import { type Home, HomeNetwork } from '../../settings.ts';
import { MetaswitchCompanionDevice, MMTelODBServiceData, SubscriberDataStatus } from '../fields.ts';
import { readCompanion } from './read-companion.ts';
import { readOperatorBarring } from './read-operator-barring.ts';
import { networkDefaults, readServices } from './read-services.ts';

/** Above two of the longest `subscribers.timeoutMs`, which is what ends the wait. */
export const HSS_TIMEOUT_MS = 65_000;

export const SubscriberDataLookupFromHSS = defineFeature({
  name: 'SubscriberDataLookupFromHSS',
  aliases: ['SubscriberDataLookupFromHss', 'SubscriberDataLookupFromHss2'],
  summary:
    "Reads the served user's services and operator barring from the source that `subscribers` names in signalbox.yaml.",
  timeoutMs: HSS_TIMEOUT_MS,
  settings: {
    type: 'object',
    properties: {
      operatorBarring: { type: 'boolean', default: false, description: 'Also read the document IMS-ODB-Information.' },
      companionDevices: {
        type: 'boolean',
        default: false,
        description: 'Also read the document Metaswitch-TAS-Services.',
      },
      authorizedByDefault: {
        type: 'boolean',
        default: true,
        description: "Whether a service is authorized when the operator's part of the document does not say.",
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork },
  requires: [Subscriber],
  reads: [RegistrationRecords],
  writes: [MMTelServices, MMTelODBServiceData, MetaswitchCompanionDevice, SubscriberDataStatus],
  services: { subscribers: Subscribers },
  counters: {
    SubscriberDataRetrieved: 'A document was found.',
    SessionStatePopulated: 'All that the subscriber has was read.',
    SubscriberDataAbsent: 'The subscriber has no documents.',
    SubscriberDataUnreadable: 'A document, or a service in it, could not be read.',
    Failed: 'The source was silent or refused, and nothing usable was cached.',
  },
  prepare({ settings: { authorizedByDefault }, shared: { home } }) {
    const defaults = networkDefaults(home);
    return {
      defaults,
      services: once((xml) => {
        const { services, faults } = readServices(xml, authorizedByDefault);
        return { services: { ...defaults.services, ...services }, faults };
      }),
      barring: once(readOperatorBarring),
      companion: once((xml) => readCompanion(xml, authorizedByDefault)),
    };
  },
  async run({ fields, settings, shared: { home }, prepared, services: { subscribers }, counters, warn }) {
    const [preferred, other] = identitiesToTry(fields.Subscriber, fields.RegistrationRecords?.[0]?.publicIds[0], home);
    const unreadable: string[] = [];
    const unavailable: string[] = [];
    let found = 0;

    async function load<Value>(indication: string, read: (document: SubscriberDocument) => Value | XmlError) {
      let document: SubscriberDocument | undefined;
      try {
        document = await subscribers.document(preferred, indication);
        if (!document && other) document = await subscribers.document(other, indication);
      } catch (error) {
        unavailable.push(`${indication}: ${messageOf(error)}`);
      }
      if (!document) return undefined;
      found++;
      const value = read(document);
      if (!(value instanceof XmlError)) return value;
      unreadable.push(`${indication}: ${value.message}`);
      return undefined;
    }

    const [own, barring, companion] = await Promise.all([
      load(ServiceIndication.Services, prepared.services),
      settings.operatorBarring ? load(ServiceIndication.OperatorBarring, prepared.barring) : undefined,
      settings.companionDevices ? load(ServiceIndication.Companion, prepared.companion) : undefined,
    ]);
    fields.MMTelServices = own?.services ?? prepared.defaults.services;
    for (const fault of prepared.defaults.faults) warn(fault);
    fields.MMTelODBServiceData = barring;
    fields.MetaswitchCompanionDevice = companion;
    counters.SubscriberDataRetrieved.increment(found);

    const problems = [...unavailable, ...unreadable, ...(own?.faults ?? [])];
    const status =
      unavailable.length > 0 ? 'UNAVAILABLE' : problems.length > 0 ? 'UNREADABLE' : found > 0 ? 'LOADED' : 'ABSENT';
    fields.SubscriberDataStatus = status;
    counters[COUNTERS[status]].increment();
    if (problems.length > 0) warn(`the data of ${preferred}: ${problems.join('; ')}`);
  },
});

const COUNTERS = {
  LOADED: 'SessionStatePopulated',
  ABSENT: 'SubscriberDataAbsent',
  UNREADABLE: 'SubscriberDataUnreadable',
  UNAVAILABLE: 'Failed',
} as const;

/** A caller may have put a number in any domain, but the HSS knows its tel URI. */
function identitiesToTry(served: string, registered: string | undefined, home: Home): [string, string | undefined] {
  if (registered) return [registered, isSameIdentity(registered, served, home) ? undefined : served];
  return [served, telFormOf(served)];
}

/** Reads each document once, however many calls use it. */
function once<Value>(read: (xml: Buffer) => Value): (document: SubscriberDocument) => Value | XmlError {
  const results = new WeakMap<SubscriberDocument, Value | XmlError>();
  return (document) => {
    if (!results.has(document)) {
      try {
        results.set(document, read(document.xml));
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
        results.set(document, error);
      }
    }
    return results.get(document) as Value | XmlError;
  };
}
