import { defineFeature, RegistrationRecords, Registrations, supportsSmsOverIp } from 'signalbox';
import { IsSMSOverIPRegistered, MSISDN } from '../sms/fields.ts';
import { IPSMGWSharedConfig } from '../sms/settings.ts';

export const IPSMGWRegistrationLookupFromCassandra = defineFeature({
  name: 'IPSMGWRegistrationLookupFromCassandra',
  summary: "Finds the subscriber's devices that take short messages over SIP, in whichever store the gateway uses.",
  shared: { config: IPSMGWSharedConfig },
  reads: [MSISDN],
  writes: [RegistrationRecords, IsSMSOverIPRegistered],
  services: { registrations: Registrations },
  counters: {
    NoSubscriberSpecified: 'MSISDN was not set.',
    CassandraQueried: 'The store was asked for an identity.',
    RegistrationRetrieveSuccess: 'The subscriber is registered.',
    RegistrationRetrieveFail: 'The store failed.',
    SubscriberNotRegistered: 'The subscriber is not registered.',
    SubscriberNotActive: 'The subscriber was, but every registration has expired.',
    SupportSMSIP: 'A registered device takes short messages over SIP.',
  },
  async run({ fields, shared: { config }, services: { registrations }, counters, warn }) {
    const { MSISDN: msisdn } = fields;
    if (!msisdn) {
      counters.NoSubscriberSpecified.increment();
      return warn('MSISDN is not set');
    }
    const lookUp = async (publicId: string) => {
      counters.CassandraQueried.increment();
      try {
        return await registrations.lookUp(publicId);
      } catch (error) {
        counters.RegistrationRetrieveFail.increment();
        throw error;
      }
    };
    const byTel = await lookUp(`tel:+${msisdn}`);
    const domain = byTel.active.length === 0 && config.terminatingDomain;
    const { active, inactive } = domain ? await lookUp(`sip:+${msisdn}@${domain}`) : byTel;
    if (active.length === 0) {
      if (inactive.length + byTel.inactive.length > 0) counters.SubscriberNotActive.increment();
      return counters.SubscriberNotRegistered.increment();
    }
    counters.RegistrationRetrieveSuccess.increment();
    const capable = active.filter(supportsSmsOverIp);
    if (capable.length === 0) return;
    counters.SupportSMSIP.increment();
    fields.RegistrationRecords = capable;
    fields.IsSMSOverIPRegistered = true;
  },
});
