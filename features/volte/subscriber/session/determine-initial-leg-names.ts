import { defineFeature, isSipRequest, isSipResponse, pointsOf } from 'signalbox';
import {
  CallType,
  CurrentCalledLegName,
  CurrentCallingLegName,
  CurrentLocalLegName,
  CurrentRemoteLegName,
} from '../../fields.ts';

export const DetermineInitialLegNames = defineFeature({
  name: 'DetermineInitialLegNames',
  summary:
    "Notes the caller's leg at set-up and the called party's at the answer, and which of them is the served user's.",
  points: pointsOf(['setup', 'response'], ['SipAccess']),
  requires: [CallType],
  writes: [CurrentCallingLegName, CurrentCalledLegName, CurrentLocalLegName, CurrentRemoteLegName],
  counters: {
    FeatureCallingLegNameSet: "The caller's leg was noted.",
    FeatureCalledLegNameSet: "The called party's leg was noted.",
  },
  run({ session: { event }, fields, counters }) {
    const servesCallee = fields.CallType === 'MobileTerminating';
    if (isSipRequest(event, 'INVITE')) {
      fields.CurrentCallingLegName = event.leg.name;
      fields[servesCallee ? 'CurrentRemoteLegName' : 'CurrentLocalLegName'] = event.leg.name;
      counters.FeatureCallingLegNameSet.increment();
    } else if (isSipResponse(event, 'INVITE') && event.message.isSuccess && event.leg.linked) {
      fields.CurrentCalledLegName = event.leg.name;
      fields[servesCallee ? 'CurrentLocalLegName' : 'CurrentRemoteLegName'] = event.leg.name;
      counters.FeatureCalledLegNameSet.increment();
    }
  },
});
