import { defineFeature, pointsOf, queuedSipMessages } from 'signalbox';
import { chargingTitle } from '../../../sms/network/charging-title.ts';
import { IsoCountryCode, PaniMccsMncs, PvniMccMnc } from '../../../sms/network/fields.ts';
import { ChargeMode } from '../../charging/fields.ts';
import { CallType, RoamingIndicator } from '../../fields.ts';
import { OcImTdpHeader, SubscriberLocationMscAddress, VLRNumber } from '../fields.ts';
import { CapChargingConfig, isChargedByCap } from './cap-charging.ts';

export const CapLocationHeaders = defineFeature({
  name: 'CapLocationHeaders',
  summary:
    "Under CAP charging, puts the served user's location and CAMEL trigger into each INVITE that is about to leave, for the IM-SSF.",
  points: pointsOf(['setup', 'response', 'timer'], ['SipAccess']),
  shared: { charging: CapChargingConfig },
  requires: [CallType],
  reads: [
    ChargeMode,
    RoamingIndicator,
    OcImTdpHeader,
    VLRNumber,
    SubscriberLocationMscAddress,
    PaniMccsMncs,
    PvniMccMnc,
    IsoCountryCode,
  ],
  counters: {
    CapLocationHeadersNotRequired: 'The call is not charged over CAP.',
    UsedVlrNumber: "The VLR's number stood for the location.",
    UsedVmscNumber: "The MSC's number did.",
    NoVlrOrVmscNumberFound: 'Neither was known for a circuit-switched leg, which got no headers.',
    UsedGeneratedChargingGT: 'The title was made from `chargingGtFormat`.',
    UsedUnknownLocationChargingGT: 'The title for an unknown location was used.',
    SetOCChargingGT: 'OC-Charging-GT was set.',
    SetOCIMTDP: 'OC-IM-TDP was set.',
    SetOCReplicationInformation: 'OC-Replication-Information was set.',
  },
  run({ session, fields, shared: { charging }, counters }) {
    if (!isChargedByCap(fields, charging)) return counters.CapLocationHeadersNotRequired.increment();
    const counted = (counter: keyof typeof counters, title: string | undefined) => {
      if (title) counters[counter].increment();
      return title;
    };
    const network = fields.PaniMccsMncs?.[0] ?? fields.PvniMccMnc;
    for (const invite of queuedSipMessages(session)) {
      if (!invite.isRequest || invite.method !== 'INVITE') continue;
      const isCircuitSwitched =
        fields.CallType === 'MobileTerminating' && invite.get('OC-Terminating-Domain')?.toUpperCase() === 'CS';
      const title = isCircuitSwitched
        ? (counted('UsedVlrNumber', fields.VLRNumber) ?? counted('UsedVmscNumber', fields.SubscriberLocationMscAddress))
        : (counted(
            'UsedGeneratedChargingGT',
            chargingTitle(charging.chargingGtFormat ?? '', network, fields.IsoCountryCode),
          ) ?? counted('UsedUnknownLocationChargingGT', charging.unknownLocationChargingGt));
      if (isCircuitSwitched && !title) {
        counters.NoVlrOrVmscNumberFound.increment();
        continue;
      }
      const headers = [
        ['OC-Charging-GT', counted('SetOCChargingGT', title)],
        ['OC-IM-TDP', counted('SetOCIMTDP', fields.OcImTdpHeader)],
        // A call lives on one node, so the IM-SSF need not replicate it either.
        ['OC-Replication-Information', counted('SetOCReplicationInformation', 'disabled')],
      ] as const;
      for (const [name, value] of headers) value ? invite.set(name, value) : invite.remove(name);
    }
  },
});
