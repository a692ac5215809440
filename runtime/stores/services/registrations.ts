import { canonicalPublicId } from '../../api/stores/public-identity.ts';
import {
  isSameDevice,
  type Registration,
  type RegistrationLookup,
  type RegistrationStore,
  registeredContactParameter,
} from '../../api/stores/registrations.ts';
import type { Clock } from '../../host/host.ts';
import type { RowOf, Rows } from '../store.ts';
import { ASSOCIATED_URIS, REGISTRATION_DATA } from '../tables.ts';

export class StoredRegistrations implements RegistrationStore {
  constructor(
    private readonly rows: Rows,
    private readonly clock: Clock,
  ) {}

  async lookUp(publicId: string): Promise<RegistrationLookup> {
    const rows = await this.rows.list(ASSOCIATED_URIS, canonicalPublicId(publicId) ?? '');
    const now = this.clock.now();
    const active: Registration[] = [];
    const inactive: Registration[] = [];
    for (const row of rows.sort((one, other) => (other.creationtime ?? 0) - (one.creationtime ?? 0))) {
      const registration = toRegistration(row);
      const isCurrent = row.regstate === 'active' && registration.expiresAt > now;
      (isCurrent && !active.some((newer) => isSameDevice(newer, registration)) ? active : inactive).push(registration);
    }
    return { active, inactive };
  }

  async put(registration: Registration, retentionSeconds: number): Promise<void> {
    const [defaultpublicid] = registration.publicIds;
    const keys = keysOf(registration);
    if (defaultpublicid === undefined || keys.length === 0) throw new Error('a registration needs a sip: or tel: URI');
    const ttlSeconds = Math.max(1, Math.ceil((registration.expiresAt - this.clock.now()) / 1000) + retentionSeconds);
    const columns = {
      callid: registration.callId,
      defaultpublicid,
      privateid: registration.privateId,
      associateduris: registration.publicIds,
      contacts: registration.contacts,
      visitednetworkid: registration.visitedNetworkId,
      creationtime: registration.createdAt,
      expires: registration.expiresSeconds,
      expirytime: registration.expiresAt,
      cmsisdn: registration.correlationMsisdn,
      paccessnetworkinfo: registration.accessNetworkInfo,
      atcfmgmturi: registration.atcfManagementUri,
      atcfpathuri: registration.atcfPathUri,
    };
    const gruu = registeredContactParameter(registration, 'pub-gruu');
    const tempgruu = registeredContactParameter(registration, 'temp-gruu');
    await Promise.all([
      this.rows.put(REGISTRATION_DATA, { ...columns, gruu, tempgruu }, ttlSeconds),
      ...keys.map((impu, index) =>
        this.rows.put(ASSOCIATED_URIS, { ...columns, impu, isdefault: index === 0, regstate: 'active' }, ttlSeconds),
      ),
    ]);
  }

  async remove(registration: Registration): Promise<void> {
    await Promise.all([
      this.rows.delete(REGISTRATION_DATA, registration.callId),
      ...keysOf(registration).map((impu) => this.rows.delete(ASSOCIATED_URIS, impu, registration.callId)),
    ]);
  }
}

function keysOf({ publicIds }: Registration): string[] {
  return [...new Set(publicIds.flatMap((uri) => canonicalPublicId(uri) ?? []))];
}

function toRegistration(row: RowOf<typeof ASSOCIATED_URIS>): Registration {
  return {
    callId: row.callid,
    publicIds: row.associateduris ?? [row.defaultpublicid],
    privateId: row.privateid,
    contacts: row.contacts ?? [],
    createdAt: row.creationtime ?? 0,
    expiresSeconds: row.expires ?? 0,
    expiresAt: row.expirytime ?? 0,
    visitedNetworkId: row.visitednetworkid,
    accessNetworkInfo: row.paccessnetworkinfo ?? [],
    correlationMsisdn: row.cmsisdn,
    atcfManagementUri: row.atcfmgmturi,
    atcfPathUri: row.atcfpathuri,
  };
}
