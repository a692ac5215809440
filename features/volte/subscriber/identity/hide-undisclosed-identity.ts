import { CALLING_PARTY, defineFeature, formatSipAddress, isSipLeg, parseSipAddress } from 'signalbox';
import { CallType } from '../../fields.ts';
import { isSameIdentity } from '../../numbers.ts';
import { HomeNetwork } from '../../settings.ts';
import { HideUndisclosedIdentities, SharedIdentitySip, SharedIdentityTel, UndisclosedIdentity } from '../fields.ts';

const HEADERS = ['From', 'P-Asserted-Identity', 'P-Preferred-Identity', 'Referred-By'];

export const HideUndisclosedIdentity = defineFeature({
  name: 'HideUndisclosedIdentity',
  summary:
    "Puts the shared identity in the place of a companion device's own, in what is about to be sent to the other party.",
  shared: { home: HomeNetwork },
  reads: [CallType, HideUndisclosedIdentities, UndisclosedIdentity, SharedIdentitySip, SharedIdentityTel],
  counters: { HeaderReplaced: 'A header named the undisclosed identity.' },
  run({ session, fields, shared: { home }, counters }) {
    const { UndisclosedIdentity: undisclosed, SharedIdentitySip: sip, SharedIdentityTel: tel } = fields;
    if (!fields.HideUndisclosedIdentities || !undisclosed || fields.CallType === 'MobileTerminating') return;
    const replace = (value: string, isAsserted: boolean) => {
      const address = parseSipAddress(value);
      if (!address || !(isAsserted || isSameIdentity(address.uri, undisclosed, home))) return value;
      counters.HeaderReplaced.increment();
      const uri = (/^tel/i.test(address.uri) ? (tel ?? sip) : (sip ?? tel)) ?? address.uri;
      return formatSipAddress({ uri, parameters: address.parameters });
    };
    const onward = session.legs.filter(isSipLeg).filter(({ name }) => name !== CALLING_PARTY);
    for (const message of onward.flatMap(({ queue }) => queue)) {
      for (const name of HEADERS.filter((header) => message.has(header))) {
        // The network asserts the device's aliases too, and each of them would give it away.
        const isAsserted = name === 'P-Asserted-Identity' && fields.CallType === 'MobileOriginating';
        message.set(name, [...new Set(message.list(name).map((value) => replace(value, isAsserted)))]);
      }
    }
  },
});
