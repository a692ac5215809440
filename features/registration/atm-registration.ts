import {
  defineCollection,
  defineFeature,
  isSipRequest,
  mapAddress,
  PluginData,
  pointsOf,
  RegistrationRecords,
  Ss7,
  supportsSmsOverIp,
  tcapOutcomeOf,
} from 'signalbox';
import { MSISDN } from '../sms/fields.ts';
import { hlrDialogue } from '../sms/map-addresses.ts';
import { IPSMGWSharedConfig } from '../sms/settings.ts';
import { ATMResult, IsSmsip, PreviousRegistrationRecords, RegistrationType } from './fields.ts';

/** Subscribers whose activation failed for a passing reason. Their next refresh tries again. */
const OWED_ACTIVATIONS = defineCollection<true>({ name: 'signalbox.owed-activations', version: 1 });
const OWED_SECONDS = 14 * 86_400;

interface State {
  status?: 'activate' | 'deactivate';
  wasOwed?: boolean;
}

export const IPSMGWATMRegistration = defineFeature({
  name: 'IPSMGWATMRegistration',
  summary:
    "Tells the HLR to route a subscriber's short messages to the gateway when a device registers for them, and to " +
    'stop when the last such device has gone.',
  points: pointsOf(['setup', 'response'], ['SipRegistration']),
  continuesAt: ['response'],
  shared: { config: IPSMGWSharedConfig },
  requires: [RegistrationType, RegistrationRecords, PreviousRegistrationRecords],
  reads: [IsSmsip],
  writes: [ATMResult, MSISDN],
  services: { ss7: Ss7, data: PluginData },
  state: (): State => ({}),
  counters: {
    Failed: "The subscriber's number was unknown, so the HLR was not told.",
    RequestSent: 'AnyTimeModification was sent.',
    RequestSuccessful: 'The HLR accepted it.',
    RequestFailed: 'The HLR refused it, or did not answer.',
  },
  async run({ session: { event }, fields, shared: { config }, state, services: { ss7, data }, counters, warn }) {
    const outcome = tcapOutcomeOf(event, 'anyTimeModification');
    if (outcome?.type === 'result' && fields.MSISDN) {
      counters.RequestSuccessful.increment();
      fields.ATMResult = state.status === 'activate' ? 'ACTIVATED' : 'DEACTIVATED';
      if (state.wasOwed) await data.delete(OWED_ACTIVATIONS, fields.MSISDN);
    } else if (outcome && outcome.type !== 'result' && fields.MSISDN) {
      counters.RequestFailed.increment();
      fields.ATMResult = 'FAILED';
      warn(`AnyTimeModification failed: ${outcome.type === 'error' ? outcome.error.name : outcome.detail}`);
      const mayPass = outcome.type === 'failure' || outcome.error.name === 'systemFailure';
      if (mayPass && state.status === 'activate') await data.put(OWED_ACTIVATIONS, fields.MSISDN, true, OWED_SECONDS);
    }
    if (!isSipRequest(event, 'REGISTER') || state.status) return;

    fields.ATMResult = 'NOT_ATTEMPTED';
    const before = fields.PreviousRegistrationRecords.find(supportsSmsOverIp);
    const isServed = fields.RegistrationRecords.some(supportsSmsOverIp);
    const concernsHlr = isServed
      ? fields.IsSmsip && fields.RegistrationType !== 'DEREGISTRATION'
      : before || fields.IsSmsip;
    if (!concernsHlr) return;
    const msisdn = fields.MSISDN ?? before?.correlationMsisdn;
    if (msisdn === undefined) {
      counters.Failed.increment();
      throw new Error("the subscriber's number is unknown");
    }
    fields.MSISDN = msisdn;
    if (isServed && before && fields.RegistrationType === 'REFRESH') {
      state.wasOwed = await data.get(OWED_ACTIVATIONS, msisdn);
      if (!state.wasOwed) return;
    }

    state.status = isServed ? 'activate' : 'deactivate';
    ss7.open('hlr', 'anyTimeInfoHandling', hlrDialogue(config, msisdn)).invoke('anyTimeModification', {
      subscriberIdentity: { msisdn: mapAddress(msisdn) },
      gsmScfAddress: mapAddress(config.gatewayAddress),
      modificationRequestForIpSmGwData: { modifyRegistrationStatus: state.status },
    });
    counters.RequestSent.increment();
  },
});
