import { ChargeableCall, ChargedCall, defineFeature, MonitorCallOnly, pointsOf } from 'signalbox';
import { ChargeMode } from './fields.ts';

const MODES = ['RO', 'CAP', 'OFFLINE'] as const;

export const DetermineChargeMode = defineFeature({
  name: 'DetermineChargeMode',
  summary: "Reads `oc-charge-mode` from the gateway's Route. With `cap` or `offline`, the call is not charged over Ro.",
  points: pointsOf(['setup'], ['SipAccess']),
  writes: [ChargeMode, MonitorCallOnly, ChargedCall],
  counters: {
    MonitorOnly: 'Calls that are not to be charged over Ro.',
    NonMonitorOnly: 'Calls that are.',
    Error: 'The session had no SIP request to look at.',
  },
  run({ session, fields, counters }) {
    fields.ChargedCall ??= ChargeableCall.of(session);
    if (!fields.ChargedCall) return counters.Error.increment();
    const written = fields.ChargedCall.leg.ownRoute?.parameters.get('oc-charge-mode')?.toUpperCase();
    fields.ChargeMode = MODES.find((mode) => mode === written) ?? 'DEFAULT';
    fields.MonitorCallOnly = written === 'CAP' || written === 'OFFLINE';
    counters[fields.MonitorCallOnly ? 'MonitorOnly' : 'NonMonitorOnly'].increment();
  },
});
