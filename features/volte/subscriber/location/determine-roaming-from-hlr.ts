import { type CellIdentity, defineFeature, isSipResponse, pointsOf, RegistrationRecords, Ss7 } from 'signalbox';
import { isoCountryOf } from '../../../sms/network/mcc-mnc.ts';
import { ChargeMode } from '../../charging/fields.ts';
import { CallType, RoamingIndicator, RoamingStatus, Subscriber } from '../../fields.ts';
import { HomeNetwork } from '../../settings.ts';
import {
  AttemptedATI,
  CMSISDN,
  DiscoveredAccessNetworkInformation,
  SubscriberLocationMscAddress,
  VLRNumber,
} from '../fields.ts';
import { failureOf, HLR_TIMEOUT_MS, HlrConfig, hlrAddressing, servedMsisdn } from '../hlr.ts';
import { noteRoaming } from './note-roaming.ts';
import { ROAMING_COUNTERS, roamingStatusOf } from './whereabouts.ts';

const FAILURE_COUNTERS = {
  refused: 'DialogOpenRefuseEvent',
  userAbort: 'DialogUserAbortEvent',
  providerAbort: 'DialogProviderAbortEvent',
  error: 'OperationErrorEvent',
} as const;

export const DetermineRoamingFromHlr = defineFeature({
  name: 'DetermineRoamingFromHlr',
  summary:
    'Asks the HLR where the served user is, with AnyTimeInterrogation, once in a call. On a response it acts only if OC-Terminating-Domain is CS.',
  points: pointsOf(['setup', 'response'], ['SipAccess']),
  timeoutMs: HLR_TIMEOUT_MS,
  shared: { hlr: HlrConfig, home: HomeNetwork },
  requires: [Subscriber, CallType],
  reads: [CMSISDN, RegistrationRecords, ChargeMode],
  writes: [
    RoamingStatus,
    RoamingIndicator,
    AttemptedATI,
    DiscoveredAccessNetworkInformation,
    SubscriberLocationMscAddress,
    VLRNumber,
  ],
  services: { ss7: Ss7 },
  counters: {
    RequestSent: 'The HLR was asked.',
    RequestSuccessful: "It gave the served user's location.",
    RequestFailed: 'It gave no result.',
    RoamingDataMissingFromHlrResponse: 'Its result had neither a cell nor a location area.',
    NotRoaming: 'The served user is in the home network.',
    NationalRoaming: 'The served user is in another network of the home country.',
    InternationalRoaming: 'The served user is abroad.',
    UnknownRoaming: 'HomeNetwork has nothing to compare the location with.',
    DialogOpenRefuseEvent: 'The dialogue was refused.',
    DialogUserAbortEvent: 'The HLR aborted it.',
    DialogProviderAbortEvent: 'The network aborted it.',
    OperationErrorEvent: 'The HLR answered with an error, or not in time.',
  },
  prepare: ({ shared }) => hlrAddressing(shared.hlr),
  async run({ session, fields, shared: { home }, prepared: addressing, services: { ss7 }, counters, warn }) {
    const { event } = session;
    if (
      fields.AttemptedATI ||
      (isSipResponse(event) && event.message.get('OC-Terminating-Domain')?.toUpperCase() !== 'CS')
    )
      return;
    const { about, dialogue } = addressing(fields.CMSISDN ?? servedMsisdn(fields));
    fields.AttemptedATI = true;
    fields.RoamingStatus ??= 'UNKNOWN';
    counters.RequestSent.increment();
    const answer = await ss7.query(
      'anyTimeInterrogation',
      { ...about, requestedInfo: { locationInformation: true } },
      dialogue,
    );
    if (answer.type !== 'result') {
      const { kind, cause } = failureOf(answer);
      counters.RequestFailed.increment();
      counters[FAILURE_COUNTERS[kind]].increment();
      return warn(`the HLR gave no location: ${cause}`);
    }
    const { cellGlobalIdOrLai, mscNumber, vlrNumber } = answer.result.subscriberInfo.locationInformation ?? {};
    fields.SubscriberLocationMscAddress = mscNumber?.digits;
    fields.VLRNumber = vlrNumber?.digits;
    const cell = cellGlobalIdOrLai?.cellGlobalId ?? cellGlobalIdOrLai?.lai;
    if (!cell) return counters.RoamingDataMissingFromHlrResponse.increment();
    const status = roamingStatusOf({ network: cell, country: isoCountryOf(cell.mcc) }, home);
    noteRoaming(session, fields, status);
    fields.DiscoveredAccessNetworkInformation = accessNetworkInfoOf(cell);
    counters[ROAMING_COUNTERS[status]].increment();
    counters.RequestSuccessful.increment();
  },
});

/** TS 24.229 §7.2A.4.3. */
function accessNetworkInfoOf({ mcc, mnc, lac, cellId = 0 }: CellIdentity): string {
  const hex = (value: number) => value.toString(16).toUpperCase().padStart(4, '0');
  return `3GPP-GERAN;cgi-3gpp=${mcc}${mnc}${hex(lac)}${hex(cellId)};network-provided`;
}
