import { type Registration, type SipRequest, unquote, type ValueOf } from 'signalbox';
import { isoCountryOf, type MccMnc, networkOfCell, networkOfDomain } from '../../../sms/network/mcc-mnc.ts';
import type { CallType, RoamingStatus } from '../../fields.ts';
import type { Home } from '../../settings.ts';

type Status = ValueOf<typeof RoamingStatus>;

export interface Whereabouts {
  /** The network of the served user's cell. */
  readonly cell?: MccMnc | undefined;
  /** That, or else the one that the visited network's ID names. */
  readonly network?: MccMnc | undefined;
  readonly visitedNetworkId?: string | undefined;
  readonly country?: string | undefined;
}

export const ROAMING_COUNTERS = {
  NOT_ROAMING: 'NotRoaming',
  NATIONAL: 'NationalRoaming',
  INTERNATIONAL: 'InternationalRoaming',
  UNKNOWN: 'UnknownRoaming',
} as const;

/** The access headers of a request are its caller's, so they count only when the caller is the served user. */
export function locate(
  request: SipRequest,
  callType: ValueOf<typeof CallType>,
  registration: Registration | undefined,
): Whereabouts {
  const isCaller = callType === 'MobileOriginating' || callType === 'EmergencyCall';
  const own = isCaller ? [...request.list('P-Access-Network-Info'), ...request.list('Cellular-Network-Info')] : [];
  const access = [...own, ...(registration?.accessNetworkInfo ?? [])];
  const visited =
    request.first(isCaller ? 'P-Visited-Network-ID' : 'OC-Term-P-Visited-Network-ID') ?? registration?.visitedNetworkId;
  const visitedNetworkId = visited && unquote(visited.replace(/\s*;[^"]*$/, '')).toLowerCase();
  const cell = access.map(networkOfCell).find(Boolean);
  const network = cell ?? (visitedNetworkId ? networkOfDomain(visitedNetworkId) : undefined);
  const country =
    /;\s*country\s*=\s*"?([a-z]{2})\b/i.exec(access.join())?.[1]?.toUpperCase() ??
    (network && isoCountryOf(network.mcc));
  return { cell, network, visitedNetworkId, country };
}

/** By the best evidence that the home network's settings can be compared with. */
export function roamingStatusOf({ network, country, visitedNetworkId }: Whereabouts, home: Home): Status {
  if (network && home.plmnIds.length > 0) {
    if (home.plmnIds.includes(network.mcc + network.mnc)) return 'NOT_ROAMING';
    const isHomeCountry =
      home.plmnIds.some((id) => id.startsWith(network.mcc)) ||
      (home.roamingByIsoCountry && country !== undefined && country === home.isoCountry);
    return isHomeCountry ? 'NATIONAL' : 'INTERNATIONAL';
  }
  if (country && home.isoCountry) return country === home.isoCountry ? 'NOT_ROAMING' : 'INTERNATIONAL';
  if (!visitedNetworkId || home.networkIds.length === 0) return 'UNKNOWN';
  return home.networkIds.some((id) => id.toLowerCase() === visitedNetworkId) ? 'NOT_ROAMING' : 'INTERNATIONAL';
}
