import { Accounting, CannotStartError, ChargeableCall, ChargedCall, defineFeature, MMTelInformation } from 'signalbox';
import { CallReports, isFinalReport, isMediaChange } from './call-reports.ts';

export const OfflineCharging = defineFeature({
  name: 'OfflineCharging',
  summary:
    'Reports a session over Diameter Rf: start, interim and stop for an answered call, and one event for anything else.',
  continuesAt: ['request', 'timer', 'end'],
  settings: {
    type: 'object',
    properties: {
      interimIntervalMs: {
        type: 'integer',
        minimum: 0,
        default: 300000,
        description: 'The time between interim requests, unless the collector asks for another; 0 for none.',
      },
    },
    additionalProperties: false,
  },
  reads: [MMTelInformation],
  writes: [ChargedCall],
  services: { accounting: Accounting },
  counters: {
    START_RECORD: 'Start requests.',
    INTERIM_RECORD: 'Interim requests.',
    STOP_RECORD: 'Stop requests.',
    EVENT_RECORD: 'Event requests.',
  },
  state: () => new CallReports('OfflineCharging'),
  run({ session, fields, settings, state: reports, services: { accounting }, counters }) {
    fields.ChargedCall ??= ChargeableCall.of(session);
    const call = fields.ChargedCall;
    if (!call) throw new CannotStartError('it did not run while the SIP request that started the session was open');
    const intervalMs = accounting.interimIntervalMs ?? settings.interimIntervalMs;
    for (const report of reports.due(session, call, intervalMs, isMediaChange(session.event))) {
      accounting.send(report.type, {
        'Event-Timestamp': report.at,
        ...call.accountingRequest(isFinalReport(report), fields.MMTelInformation),
      });
      counters[report.type].increment();
    }
  },
});
