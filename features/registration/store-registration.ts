import {
  canonicalPublicId,
  defineFeature,
  isSameDevice,
  isSipRequest,
  pointsOf,
  type Registration,
  type RegistrationLookup,
  RegistrationRecords,
  type RegistrationStore,
  Registrations,
  SipSyntaxError,
} from 'signalbox';
import { PreviousRegistrationRecords, RegistrationType } from './fields.ts';
import { readThirdPartyRegister, type ThirdPartyRegister } from './third-party-register.ts';

export const StoreRegistration = defineFeature({
  name: 'StoreRegistration',
  summary:
    "Stores or removes a device's registration from a third-party REGISTER, answers it, and selects the plan " +
    '`register` or `de_register`.',
  points: pointsOf(['setup'], ['SipRegistration']),
  settings: {
    type: 'object',
    properties: {
      retentionSeconds: {
        type: 'integer',
        minimum: 0,
        maximum: 2592000,
        default: 1800,
        description: 'How long a registration stays in the store after it has expired.',
      },
    },
    additionalProperties: false,
  },
  writes: [RegistrationType, RegistrationRecords, PreviousRegistrationRecords],
  selectsPlans: ['register', 'de_register'],
  services: { registrations: Registrations },
  counters: {
    Registered: 'A device registered.',
    Refreshed: 'A device refreshed its registration.',
    Deregistered: 'A device, or the network, ended one or more registrations.',
    Rejected: 'A REGISTER could not be understood, and got 400.',
  },
  async run({ session, fields, settings, services: { registrations }, counters, warn }) {
    const { event } = session;
    if (!isSipRequest(event, 'REGISTER')) return;
    let register: ThirdPartyRegister;
    try {
      register = readThirdPartyRegister(event.message);
    } catch (error) {
      if (!(error instanceof SipSyntaxError)) throw error;
      event.leg.respond(400, error.message);
      counters.Rejected.increment();
      warn(error.message);
      return session.end();
    }
    if (register.oddities.length > 0) warn(register.oddities.join('; '));

    const { active, inactive } = await lookUpSet(registrations, [
      event.message.toUri,
      ...register.publicIds.slice(0, 1),
    ]);
    const stored = [...active, ...inactive];
    const isEnding = register.expiresSeconds === 0;
    const affected = stored.filter((each) => (isEnding ? isEndedBy(register, each) : isSameDevice(register, each)));
    const refreshed = active.find(({ callId }) => callId === register.callId);
    const current = isEnding ? undefined : toRegistration(register, refreshed, session.now());
    await replace(registrations, affected, current, settings.retentionSeconds);

    const others = active.filter((each) => !affected.includes(each));
    fields.PreviousRegistrationRecords = stored;
    fields.RegistrationRecords = current ? [current, ...others] : others;
    fields.RegistrationType = isEnding ? 'DEREGISTRATION' : refreshed ? 'REFRESH' : 'INITIAL';
    (isEnding ? counters.Deregistered : refreshed ? counters.Refreshed : counters.Registered).increment();
    session.setKey('planId', isEnding ? 'de_register' : 'register');

    const response = event.leg
      .respond(200)
      .set('Expires', event.message.get('Expires') ?? `${register.expiresSeconds}`);
    if (!isEnding) response.set('Contact', event.message.getAll('Contact'));
    event.leg.linked?.release();
  },
});

/** The S-CSCF may name another identity of the set each time. */
async function lookUpSet(registrations: RegistrationStore, uris: string[]): Promise<RegistrationLookup> {
  const identities = new Set(uris.flatMap((uri) => canonicalPublicId(uri) ?? []));
  const found = await Promise.all([...identities].map((uri) => registrations.lookUp(uri)));
  const distinct = (all: Registration[]) => [...new Map(all.map((each) => [each.callId, each])).values()];
  return {
    active: distinct(found.flatMap(({ active }) => active)),
    inactive: distinct(found.flatMap(({ inactive }) => inactive)),
  };
}

function isEndedBy(register: ThirdPartyRegister, stored: Registration): boolean {
  if (register.isOneDevice) return isSameDevice(register, stored);
  return !register.privateId || !stored.privateId || register.privateId === stored.privateId;
}

function toRegistration(register: ThirdPartyRegister, refreshed: Registration | undefined, now: number): Registration {
  return {
    callId: register.callId,
    publicIds: refreshed && !register.hasWholeSet ? refreshed.publicIds : register.publicIds,
    privateId: register.privateId ?? refreshed?.privateId,
    contacts: register.contacts,
    createdAt: refreshed?.createdAt ?? now,
    expiresSeconds: register.expiresSeconds,
    expiresAt: now + register.expiresSeconds * 1000,
    visitedNetworkId: register.visitedNetworkId,
    accessNetworkInfo: register.accessNetworkInfo,
    correlationMsisdn: register.msisdn ?? refreshed?.correlationMsisdn,
    atcfManagementUri: register.atcfManagementUri ?? refreshed?.atcfManagementUri,
    atcfPathUri: register.atcfPathUri ?? refreshed?.atcfPathUri,
  };
}

/** In an order that leaves no moment at which a registered identity finds nothing. */
async function replace(
  registrations: RegistrationStore,
  previous: readonly Registration[],
  current: Registration | undefined,
  retentionSeconds: number,
): Promise<void> {
  const overwritten = previous.find(({ callId }) => callId === current?.callId);
  const kept = new Set(current?.publicIds.map(canonicalPublicId));
  const dropped = overwritten?.publicIds.filter((uri) => !kept.has(canonicalPublicId(uri))) ?? [];
  if (overwritten && dropped.length > 0) await registrations.remove({ ...overwritten, publicIds: dropped });
  if (current) await registrations.put(current, retentionSeconds);
  await Promise.all(
    previous.filter(({ callId }) => callId !== current?.callId).map((each) => registrations.remove(each)),
  );
}
