import { defineFeature, isSipRequest, isTcapEvent, RegistrationRecords } from 'signalbox';
import { IMSI } from '../fields.ts';
import { ImsiMccMnc, IsoCountryCode, PaniMccsMncs, PvniMccMnc } from './fields.ts';
import { isoCountryOf, networkOfCell, networkOfDomain, networkOfImsi } from './mcc-mnc.ts';

const COUNTRY = /;\s*country\s*=\s*"?([a-z]{2})\b/i;

const cellsIn = (values: readonly string[] = []) => values.flatMap((value) => networkOfCell(value) ?? []);

export const IPSMGWExtractNetworkInfo = defineFeature({
  name: 'IPSMGWExtractNetworkInfo',
  summary: "Finds the subscriber's access, visited and home networks and country, from a request or a registration.",
  settings: {
    type: 'object',
    properties: {
      visitedNetworks: {
        type: 'object',
        additionalProperties: { type: 'string', pattern: '^\\d{5,6}$' },
        default: {},
        description: 'The MCC and MNC of each P-Visited-Network-ID that is not a 3gppnetwork.org name.',
      },
      homeCountry: {
        type: 'string',
        pattern: '^[A-Z]{2}$',
        description: 'The ISO code that is used when nothing says where the subscriber is.',
      },
    },
    additionalProperties: false,
  },
  reads: [IMSI, RegistrationRecords],
  writes: [PaniMccsMncs, PvniMccMnc, ImsiMccMnc, IsoCountryCode],
  counters: {
    SipRequestTrigger: 'Ran on a SIP request.',
    TcapTrigger: 'Ran on a TCAP message.',
    IgnoringTrigger: 'Ran on anything else.',
    AccessNetworkMccMncFoundInTrigger: "The request's P-Access-Network-Info named the network.",
    CellularNetworkMccMncFoundInTrigger: "The request's Cellular-Network-Info named the network.",
    AccessNetworkMccMncFoundInRegistrationData: 'The registration named the access network.',
    UnableToDetermineAccessNetworkMccMnc: 'Nothing named the access network.',
    VisitedNetworkMccMncFoundInTrigger: 'The request named the visited network.',
    VisitedNetworkMccMncFoundInRegistrationData: 'The registration named the visited network.',
    UnableToDetermineVisitedNetworkMccMnc: 'Nothing named the visited network.',
    IsoCountryCodeFoundFromHeader: 'The access information had a country parameter.',
    IsoCountryCodeFoundFromMccMnc: 'The country came from an MCC.',
    IsoCountryCodeFoundFromHomeNetworkConfig: 'The country came from `homeCountry`.',
    UnableToDetermineAccessNetworkIsoCountryCode: 'The country is unknown.',
    ImsiMccMncFound: 'The IMSI gave the home network.',
    UnableToDetermineImsiMccMnc: 'There was no IMSI.',
  },
  run({ session: { event }, fields, settings, counters }) {
    const request = isSipRequest(event) ? event.message : undefined;
    if (!request && !isTcapEvent(event)) return counters.IgnoringTrigger.increment();
    counters[request ? 'SipRequestTrigger' : 'TcapTrigger'].increment();

    /** The first source that knows, counted under its name. */
    function first<Value>(unknown: keyof typeof counters, ...sources: [keyof typeof counters, Value | undefined][]) {
      const found = sources.find(([, value]) => (Array.isArray(value) ? value.length > 0 : value !== undefined));
      counters[found?.[0] ?? unknown].increment();
      return found?.[1];
    }
    const visited = (id: string | undefined) => {
      if (id === undefined) return undefined;
      const code = settings.visitedNetworks[id.replaceAll('"', '')];
      return typeof code === 'string' ? { mcc: code.slice(0, 3), mnc: code.slice(3) } : networkOfDomain(id);
    };
    const registration = fields.RegistrationRecords?.[0];
    const accessInfo = request?.list('P-Access-Network-Info') ?? [];

    fields.PaniMccsMncs = first(
      'UnableToDetermineAccessNetworkMccMnc',
      ['AccessNetworkMccMncFoundInTrigger', cellsIn(accessInfo)],
      ['CellularNetworkMccMncFoundInTrigger', cellsIn(request?.list('Cellular-Network-Info'))],
      ['AccessNetworkMccMncFoundInRegistrationData', cellsIn(registration?.accessNetworkInfo)],
    );
    fields.PvniMccMnc = first(
      'UnableToDetermineVisitedNetworkMccMnc',
      ['VisitedNetworkMccMncFoundInTrigger', visited(request?.first('P-Visited-Network-ID'))],
      ['VisitedNetworkMccMncFoundInRegistrationData', visited(registration?.visitedNetworkId)],
    );
    const network = fields.PaniMccsMncs?.[0] ?? fields.PvniMccMnc;
    const country = COUNTRY.exec([...accessInfo, ...(registration?.accessNetworkInfo ?? [])].join());
    fields.IsoCountryCode = first(
      'UnableToDetermineAccessNetworkIsoCountryCode',
      ['IsoCountryCodeFoundFromHeader', country?.[1]?.toUpperCase()],
      ['IsoCountryCodeFoundFromMccMnc', network && isoCountryOf(network.mcc)],
      ['IsoCountryCodeFoundFromHomeNetworkConfig', settings.homeCountry],
    );
    if (request) return;
    fields.ImsiMccMnc = first('UnableToDetermineImsiMccMnc', ['ImsiMccMncFound', networkOfImsi(fields.IMSI ?? '')]);
  },
});
