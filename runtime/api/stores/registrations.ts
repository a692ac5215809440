import { defineObjectField } from '../field.ts';
import { defineService } from '../service.ts';

/** One device's registration of one implicit registration set. Times are milliseconds since 1970. */
export interface Registration {
  /** The Call-ID of the device's REGISTER. */
  readonly callId: string;
  /** The implicit registration set, the default identity first. Each of them finds the registration. */
  readonly publicIds: readonly string[];
  readonly privateId?: string | undefined;
  /** The device's Contact values, with their parameters. */
  readonly contacts: readonly string[];
  readonly createdAt: number;
  /** The lifetime that the registrar last granted. */
  readonly expiresSeconds: number;
  readonly expiresAt: number;
  /** P-Visited-Network-ID. */
  readonly visitedNetworkId?: string | undefined;
  /** The values of P-Access-Network-Info. */
  readonly accessNetworkInfo: readonly string[];
  /** Digits. */
  readonly correlationMsisdn?: string | undefined;
  readonly atcfManagementUri?: string | undefined;
  readonly atcfPathUri?: string | undefined;
}

export interface RegistrationLookup {
  /** The newest registration of each device, newest first. */
  readonly active: readonly Registration[];
  /** Those that have expired or that the device has replaced, and are still stored. */
  readonly inactive: readonly Registration[];
}

export interface RegistrationStore {
  /** `publicId` is a `sip:` or `tel:` URI in any spelling. */
  lookUp(publicId: string): Promise<RegistrationLookup>;
  /** Stores it under each of its identities, until `retentionSeconds` after it expires. */
  put(registration: Registration, retentionSeconds: number): Promise<void>;
  remove(registration: Registration): Promise<void>;
}

export const Registrations = defineService<RegistrationStore>({
  name: 'registrations',
  summary: 'Who is registered, and on which devices.',
});

export const RegistrationRecords = defineObjectField<readonly Registration[]>()({
  name: 'RegistrationRecords',
  summary: "The subscriber's registrations, one for each device, newest first.",
});

const QUOTED_OR_BRACKETED_OR_PARAMETER = /"(?:[^"\\]|\\.)*"|<[^>]*>|;\s*([^\s;=]+)\s*(?:=\s*(?:"([^"]*)"|([^;\s]*)))?/g;

/** A parameter of a registration's Contact values, such as `pub-gruu`, unquoted. One without a value is empty. */
export function registeredContactParameter({ contacts }: Pick<Registration, 'contacts'>, name: string) {
  for (const contact of contacts) {
    for (const [, found, quoted, plain] of contact.matchAll(QUOTED_OR_BRACKETED_OR_PARAMETER)) {
      if (found?.toLowerCase() === name) return quoted ?? plain ?? '';
    }
  }
  return undefined;
}

/** TS 24.341 section 5.3.2.2. */
export function supportsSmsOverIp(registration: Pick<Registration, 'contacts'>): boolean {
  const value = registeredContactParameter(registration, '+g.3gpp.smsip');
  return value !== undefined && value.toUpperCase() !== 'FALSE';
}

type Device = Pick<Registration, 'callId' | 'privateId' | 'contacts'>;

/** A device that restarts comes back with another Call-ID, and is known by its instance or else its address. */
export function isSameDevice(one: Device, other: Device): boolean {
  if (one.callId === other.callId) return true;
  if (one.privateId && other.privateId && one.privateId !== other.privateId) return false;
  const instance = registeredContactParameter(one, '+sip.instance');
  const otherInstance = registeredContactParameter(other, '+sip.instance');
  if (instance && otherInstance) return instance === otherInstance;
  return Boolean(one.privateId && other.privateId) || addressOf(one) === addressOf(other);
}

function addressOf({ contacts: [contact = ''] }: Device): string {
  return /<([^>]*)>/.exec(contact)?.[1] ?? contact.replace(/;.*/, '');
}
