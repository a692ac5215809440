import { defineFeature, pointsOf } from 'signalbox';
import { chooseRespondingAddress } from '../map-addresses.ts';
import { IPSMGWSharedConfig } from '../settings.ts';
import { incomingDialogue } from './incoming.ts';

export const IPSMGWAcceptDialog = defineFeature({
  name: 'IPSMGWAcceptDialog',
  summary: 'Accepts the incoming dialogue. An empty TC-BEGIN gets its TC-CONTINUE.',
  points: pointsOf(['setup'], ['SipThirdPartyAccess']),
  shared: { config: IPSMGWSharedConfig },
  run({ session, shared: { config } }) {
    const leg = incomingDialogue(session);
    chooseRespondingAddress(leg, config);
    leg.accept();
  },
});
