import { defineFeature, isSipRequest, pointsOf, RegistrationRecords, supportsSmsOverIp } from 'signalbox';
import { MSISDN } from '../sms/fields.ts';
import { IsSmsip } from './fields.ts';
import { readThirdPartyRegister } from './third-party-register.ts';

export const IPSMGWDetermineSMSRegistration = defineFeature({
  name: 'IPSMGWDetermineSMSRegistration',
  summary: "Finds whether the registering device takes short messages over SIP and, if so, the subscriber's number.",
  points: pointsOf(['setup'], ['SipRegistration']),
  reads: [RegistrationRecords],
  writes: [IsSmsip, MSISDN],
  counters: {
    IsSmsip: 'The Contact had the feature tag +g.3gpp.smsip.',
    FailedToDetermineMSISDN: "It had, but none of the subscriber's identities is an international number.",
  },
  run({ session: { event }, fields, counters, warn }) {
    fields.IsSmsip = false;
    if (!isSipRequest(event, 'REGISTER')) return;
    const register = readThirdPartyRegister(event.message);
    if (!supportsSmsOverIp(register)) return;
    fields.IsSmsip = true;
    counters.IsSmsip.increment();
    fields.MSISDN = register.msisdn ?? fields.RegistrationRecords?.[0]?.correlationMsisdn;
    if (fields.MSISDN !== undefined) return;
    counters.FailedToDetermineMSISDN.increment();
    warn('no registered identity is an international number');
  },
});
