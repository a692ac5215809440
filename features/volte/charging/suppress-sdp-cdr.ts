import { defineFeature } from 'signalbox';
import { isMediaChange } from '../../charging/call-reports.ts';
import { CallType, RoamingIndicator } from '../fields.ts';
import { WriteCdrOnSDPChange } from './fields.ts';

export const SuppressSdpCdr = defineFeature({
  name: 'SuppressSdpCdr',
  summary: 'Stops `VolteInterimCdr` from reporting a change of media in a call to a subscriber who is not roaming.',
  reads: [CallType, RoamingIndicator],
  writes: [WriteCdrOnSDPChange],
  counters: {
    NoPendingSdpCdr: 'The media had not changed.',
    SdpCdrWriteSuppressed: 'A change was kept from being reported.',
    SdpCdrWriteAllowed: 'A change was left to be reported.',
  },
  run({ session, fields, counters }) {
    if (!(fields.WriteCdrOnSDPChange ?? isMediaChange(session.event))) return counters.NoPendingSdpCdr.increment();
    fields.WriteCdrOnSDPChange = fields.CallType !== 'MobileTerminating' || fields.RoamingIndicator === true;
    counters[fields.WriteCdrOnSDPChange ? 'SdpCdrWriteAllowed' : 'SdpCdrWriteSuppressed'].increment();
  },
});
