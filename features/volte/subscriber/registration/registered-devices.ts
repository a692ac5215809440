import type { Counter, Registration, RegistrationStore } from 'signalbox';
import { telFormOf } from '../../numbers.ts';

export const LOOKUP_COUNTERS = {
  NoSubscriberSpecified: 'Subscriber was not set.',
  IMSIDRetrieveSuccess: 'The served user is registered.',
  IMSIDRetrieveFail: 'The store failed.',
  SubscriberNotRegistered: 'The served user is not registered.',
} as const;

interface Lookup {
  readonly fields: { readonly Subscriber: string | undefined; IsLoggedIn: boolean | undefined };
  readonly services: { readonly registrations: RegistrationStore };
  readonly counters: Readonly<Record<keyof typeof LOOKUP_COUNTERS, Counter>>;
  readonly warn: (message: string) => void;
}

/** Newest first. A number is also sought as a tel URI, since a caller may have put it in any domain. */
export async function registeredDevices(
  { fields, services, counters, warn }: Lookup,
  queried: Counter,
): Promise<readonly Registration[]> {
  const identity = fields.Subscriber;
  if (!identity) {
    counters.NoSubscriberSpecified.increment();
    warn('Subscriber is not set');
    return [];
  }
  const tel = telFormOf(identity);
  try {
    for (const publicId of tel ? [identity, tel] : [identity]) {
      queried.increment();
      const { active } = await services.registrations.lookUp(publicId);
      if (active.length === 0) continue;
      counters.IMSIDRetrieveSuccess.increment();
      fields.IsLoggedIn ??= true;
      return active;
    }
  } catch (error) {
    counters.IMSIDRetrieveFail.increment();
    throw error;
  }
  counters.SubscriberNotRegistered.increment();
  // The S-CSCF is the registrar, so what it said in P-Served-User stands.
  fields.IsLoggedIn ??= false;
  return [];
}

interface DeviceFields {
  RegistrationRecords: readonly Registration[] | undefined;
  CMSISDN: string | undefined;
  HasCMSISDN: boolean | undefined;
}

export function noteDevices(fields: DeviceFields, devices: readonly Registration[]): void {
  if (devices.length === 0) return;
  fields.RegistrationRecords = devices;
  fields.CMSISDN = devices.length === 1 ? devices[0]?.correlationMsisdn : undefined;
  fields.HasCMSISDN = fields.CMSISDN !== undefined;
}
