import { defineFeature, isSipRequest, pointsOf, RegistrationRecords, telephoneNumberOf } from 'signalbox';
import { IsoCountryCode, PaniMccsMncs, PvniMccMnc } from '../../../sms/network/fields.ts';
import { ChargeMode } from '../../charging/fields.ts';
import { CallType, International, InternationalExHC, RoamingIndicator, RoamingStatus } from '../../fields.ts';
import { normalizedNumberOf } from '../../numbers.ts';
import { REFUSAL_FIELDS, refuseCall } from '../../refusal.ts';
import { callerIdentities, urisIn } from '../../rules.ts';
import { HomeNetwork } from '../../settings.ts';
import { DestinationCountryIsoCC } from '../fields.ts';
import { noteRoaming, ROAMING_HEADER } from './note-roaming.ts';
import { NATIONAL, type Reach, reachByCountry, reachByPrefix, reachFromHome } from './reach.ts';
import { locate, ROAMING_COUNTERS, roamingStatusOf } from './whereabouts.ts';

const FORBIDDEN = 403;
const LIST = { type: 'string', format: 'list-name' } as const;
const LISTS = { type: 'object', additionalProperties: LIST, default: {} } as const;
const STATUSES = Object.keys(ROAMING_COUNTERS) as (keyof typeof ROAMING_COUNTERS)[];

export const DetermineInternationalAndRoamingStatus = defineFeature({
  name: 'DetermineInternationalAndRoamingStatus',
  summary: 'Finds whether the served user is roaming, and whether the other party is in another country.',
  points: pointsOf(['setup'], ['SipAccess', 'Subscription']),
  settings: {
    type: 'object',
    properties: {
      prefixList: {
        ...LIST,
        description:
          "Prefixes of international numbers, with the columns `mccs` (the country's MCCs), `home`, `visited` and `iso`.",
      },
      prefixListsByMcc: {
        ...LISTS,
        description: 'By the MCC of the network that the served user is in: a list to use instead.',
      },
      prefixListsByVisitedNetwork: {
        ...LISTS,
        description: 'By P-Visited-Network-ID: the list for a network whose MCC is unknown, or has no list.',
      },
      skipList: { ...LIST, description: 'Numbers that are not looked at.' },
      minLength: { type: 'integer', minimum: 0, default: 7, description: 'Nor is a number of fewer digits.' },
      nonInternationalFormatIsNational: {
        type: 'boolean',
        default: false,
        description: 'A number dialled with neither a plus nor the international prefix is never international.',
      },
      endCallIfNoVisitedNetwork: {
        type: 'boolean',
        default: false,
        description: 'Refuse the call, with 403, if nothing says where the served user is.',
      },
      trustRoamingHeader: {
        type: 'boolean',
        default: false,
        description:
          'Take the status from OC-Roaming-Status and look no further. Only for requests that another application server has marked: a caller could write it too.',
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork },
  requires: [CallType],
  reads: [RegistrationRecords, ChargeMode],
  writes: [
    ...REFUSAL_FIELDS,
    RoamingStatus,
    RoamingIndicator,
    International,
    InternationalExHC,
    DestinationCountryIsoCC,
    PaniMccsMncs,
    PvniMccMnc,
    IsoCountryCode,
  ],
  counters: {
    AccessNetworkMccFound: "The served user's cell named its network.",
    VisitedNetworkHeaderFound: "The request or the registration gave the visited network's ID.",
    CouldNotGetPVisitedNetworkID: 'Nothing said where the served user is, so they are taken to be at home.',
    HomeNetworkIdSetForNetworkOperatorIsEmpty: "Only the visited network's ID is known, and `networkIds` is empty.",
    NotRoaming: 'The served user is in the home network.',
    NationalRoaming: 'The served user is in another network of the home country.',
    InternationalRoaming: 'The served user is abroad.',
    UnknownRoaming: 'It is not known where the served user is.',
    StatusDeterminedFromHeader: 'OC-Roaming-Status said.',
    DeterminedInternationalUsingAccessNetworkMcc: "The number was judged by the network's MCC.",
    DeterminedInternationalUsingVisitedNetworkId: "It was judged by the visited network's list.",
    DeterminedInternationalUsingIsoCC: 'It was judged by ISO country codes.',
    DeterminedInternationalUsingCountryCode: 'It was judged by the home country code.',
    AddressNotMinimumLength: 'The number is too short to look at.',
    AddressOnSkipList: 'The number is in `skipList`.',
    NoActionRequired: 'The other party has no number, or the call is an emergency call.',
  },
  prepare({ settings, project }) {
    const listsIn = (names: Record<string, string>) =>
      new Map(Object.entries(names).map(([key, name]) => [key.toLowerCase(), project.list(name)]));
    return {
      usual: settings.prefixList === undefined ? undefined : project.list(settings.prefixList),
      skipped: settings.skipList === undefined ? undefined : project.list(settings.skipList),
      byMcc: listsIn(settings.prefixListsByMcc),
      byVisitedNetwork: listsIn(settings.prefixListsByVisitedNetwork),
    };
  },
  run({ session, fields, settings, shared: { home }, prepared, counters }) {
    const { event } = session;
    if (!isSipRequest(event) || fields.CallType === 'EmergencyCall') return counters.NoActionRequired.increment();
    const request = event.message;
    const told = settings.trustRoamingHeader && STATUSES.find((status) => status === request.get(ROAMING_HEADER));
    if (told) {
      noteRoaming(session, fields, told);
      return counters.StatusDeterminedFromHeader.increment();
    }

    const isTerminating = fields.CallType === 'MobileTerminating';
    const parties = isTerminating
      ? [...callerIdentities(request), ...urisIn(request, 'Referred-By')]
      : [request.uri, request.toUri];
    const party = parties.find(telephoneNumberOf) ?? '';
    const number = normalizedNumberOf(party, home) ?? '';
    const digits = number.replace('+', '');
    const skip = !digits
      ? undefined
      : digits.length < settings.minLength
        ? 'AddressNotMinimumLength'
        : prepared.skipped?.(session)?.has(digits) && 'AddressOnSkipList';
    if (skip) counters[skip].increment();
    // A short code stays within reach of someone whose calls are barred when roaming.
    if (skip && !isTerminating) return;

    const place = locate(request, fields.CallType, fields.RegistrationRecords?.[0]);
    const { cell, network, visitedNetworkId, country } = place;
    if (cell) counters.AccessNetworkMccFound.increment();
    if (visitedNetworkId) counters.VisitedNetworkHeaderFound.increment();
    if (cell) fields.PaniMccsMncs = [cell];
    else fields.PvniMccMnc = network;
    fields.IsoCountryCode = country;
    const status = roamingStatusOf(place, home);
    noteRoaming(session, fields, status);
    counters[ROAMING_COUNTERS[status]].increment();
    if (!network && !visitedNetworkId && !country) {
      counters.CouldNotGetPVisitedNetworkID.increment();
      if (settings.endCallIfNoVisitedNetwork) return void refuseCall(session, fields, FORBIDDEN);
    } else if (status === 'UNKNOWN' && !network) counters.HomeNetworkIdSetForNetworkOperatorIsEmpty.increment();
    if (!digits) return counters.NoActionRequired.increment();
    if (skip) return;

    function judge(): Reach {
      const dialled = telephoneNumberOf(party) ?? '';
      if (
        settings.nonInternationalFormatIsNational &&
        !dialled.startsWith('+') &&
        !dialled.startsWith(home.internationalPrefix)
      )
        return NATIONAL;
      if (home.isoCountry && country && fields.DestinationCountryIsoCC) {
        counters.DeterminedInternationalUsingIsoCC.increment();
        return reachByCountry(home.isoCountry, country, fields.DestinationCountryIsoCC);
      }
      const mcc = network?.mcc ?? (status === 'INTERNATIONAL' ? undefined : home.plmnIds[0]?.slice(0, 3));
      const ofMcc = mcc ? (prepared.byMcc.get(mcc) ?? prepared.usual)?.(session) : undefined;
      const ofVisitedNetwork = ofMcc ? undefined : prepared.byVisitedNetwork.get(visitedNetworkId ?? '')?.(session);
      const entry = (ofMcc ?? ofVisitedNetwork ?? prepared.usual?.(session))?.match(digits);
      fields.DestinationCountryIsoCC ??= entry?.columns.iso?.toUpperCase() || undefined;
      if (ofMcc || ofVisitedNetwork) {
        counters[
          ofMcc ? 'DeterminedInternationalUsingAccessNetworkMcc' : 'DeterminedInternationalUsingVisitedNetworkId'
        ].increment();
        return reachByPrefix(entry, mcc);
      }
      if (!home.countryCode)
        throw new Error('there is neither a prefix list for the network nor a HomeNetwork.countryCode');
      counters.DeterminedInternationalUsingCountryCode.increment();
      const reach = reachFromHome(number, home.countryCode);
      // Abroad without a list, nothing says which numbers are local.
      return status === 'INTERNATIONAL' ? { ...reach, international: number.startsWith('+') } : reach;
    }
    const { international, exHomeCountry } = judge();
    fields.International = international;
    fields.InternationalExHC = exHomeCountry;
  },
});
