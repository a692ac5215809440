import {
  Accounting,
  type AccountingRecordType,
  type Avps,
  ChargedCall,
  defineFeature,
  MMTelInformation,
  optional,
  Records,
  RegistrationRecords,
} from 'signalbox';
import { CallReports, isFinalReport, isMediaChange } from '../../charging/call-reports.ts';
import { WriteCdrOnSDPChange } from './fields.ts';
import { callRecord, SERVED_USER, servedCall } from './served-call.ts';

export const VolteInterimCdr = defineFeature({
  name: 'VolteInterimCdr',
  summary:
    'Reports a call while it lasts, over Diameter Rf, in interim records, or both: at its start, at intervals, when its media change, and at its end.',
  continuesAt: ['request', 'timer', 'end'],
  settings: {
    type: 'object',
    properties: {
      writeRecords: { type: 'boolean', default: false, description: 'Write interim records to the record files.' },
      useRf: {
        type: 'boolean',
        default: true,
        description: 'Send accounting requests, if `signalbox.yaml` has an `accounting` section.',
      },
      writeCdrOnSdpChange: { type: 'boolean', default: true, description: 'Report each change of media.' },
      interimIntervalMs: {
        type: 'integer',
        minimum: 0,
        default: 300000,
        description: 'The longest time between reports, unless the collector asks for another; 0 for no limit.',
      },
    },
    additionalProperties: false,
  },
  reads: [...SERVED_USER, MMTelInformation, RegistrationRecords],
  writes: [ChargedCall, WriteCdrOnSDPChange],
  services: { accounting: optional(Accounting), records: Records },
  counters: {
    RecordWritten: 'Interim records written.',
    AccountingRequestSent: 'Accounting requests sent or spooled.',
  },
  state: () => ({ reports: new CallReports('SipInterimCdr'), records: 0 }),
  run(context) {
    const { session, fields, settings, services, counters } = context;
    const accounting = settings.useRf ? services.accounting : undefined;
    if (!accounting && !settings.writeRecords) return;
    const { state } = context;
    const call = servedCall(session, fields);
    const write = (type: AccountingRecordType, isFinal: boolean, about: Avps) => {
      const sequence = { 'Accounting-Record-Type': type, 'Accounting-Record-Number': state.records++ };
      services.records.write({
        ...sequence,
        ...about,
        ...callRecord(call, isFinal, fields.MMTelInformation, fields.RegistrationRecords),
      });
      counters.RecordWritten.increment();
    };
    const trigger = (reason: string, at: number): Avps => ({
      'Event-Timestamp': at,
      'OC-Interim-CDR-Trigger': { 'OC-Interim-CDR-Reason': reason, 'OC-Interim-CDR-Leg': call.leg.name },
    });

    // Records start with the INVITE; an accounting session starts only with the answer (TS 32.260 section 5.2.1).
    if (settings.writeRecords && state.records === 0)
      write('START_RECORD', false, trigger('InitialRequest', session.startedAt));
    const hasMediaChanged =
      settings.writeCdrOnSdpChange && (fields.WriteCdrOnSDPChange ?? isMediaChange(session.event));
    fields.WriteCdrOnSDPChange = undefined;
    const intervalMs = accounting?.interimIntervalMs ?? settings.interimIntervalMs;
    for (const report of state.reports.due(session, call, intervalMs, hasMediaChanged)) {
      const isFinal = isFinalReport(report);
      const about = trigger(report.reason, report.at);
      if (settings.writeRecords) write(isFinal ? 'STOP_RECORD' : 'INTERIM_RECORD', isFinal, about);
      if (!accounting) continue;
      accounting.send(report.type, { ...call.accountingRequest(isFinal, fields.MMTelInformation), ...about });
      counters.AccountingRequestSent.increment();
    }
  },
});
