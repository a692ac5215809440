import { ChargedCall, defineFeature, MMTelInformation, Records, RegistrationRecords } from 'signalbox';
import { callRecord, SERVED_USER, servedCall } from './served-call.ts';

export const VolteSipAvpCdr = defineFeature({
  name: 'VolteSipAvpCdr',
  summary: "Writes the call's one final charging record.",
  points: ['SipEndSession'],
  reads: [...SERVED_USER, MMTelInformation, RegistrationRecords],
  writes: [ChargedCall],
  services: { records: Records },
  counters: { RecordWritten: 'Records handed to the record files.' },
  state: () => ({ isWritten: false }),
  run({ session, fields, state, services, counters }) {
    if (state.isWritten) return;
    services.records.write(
      callRecord(servedCall(session, fields), true, fields.MMTelInformation, fields.RegistrationRecords),
    );
    state.isWritten = true;
    counters.RecordWritten.increment();
  },
});
