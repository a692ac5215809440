import { defineFeature, isSipRequest, pointsOf } from 'signalbox';
import { CallType } from '../../fields.ts';
import { isSameIdentity } from '../../numbers.ts';
import { HomeNetwork } from '../../settings.ts';
import { ConferenceFactoryPSI, RequestIsForMmtelTransfer } from '../fields.ts';

const COUNTERS = {
  'mmtel-orig': 'MmtelOriginatingPlanSelected',
  'mmtel-term': 'MmtelTerminatingPlanSelected',
  'mmtel-conf': 'MmtelConferencingPlanSelected',
  'scc-orig': 'SccOriginatingPlanSelected',
  'scc-term': 'SccTerminatingPlanSelected',
  'scc-term-tads': 'SccTerminatingTadsOnlyPlanSelected',
  'scc-term-anchor': 'SccTerminatingAnchorOnlyPlanSelected',
} as const;

/** By the `oc-mode` of the gateway's Route, and the side of the call. */
const PLANS = new Map<string, keyof typeof COUNTERS>([
  ['mmtel orig', 'mmtel-orig'],
  ['mmtel term', 'mmtel-term'],
  ['scc orig', 'scc-orig'],
  ['scc term', 'scc-term'],
  ['scc-tads term', 'scc-term-tads'],
  ['scc-anchor term', 'scc-term-anchor'],
]);

/** TS 23.003 §13.10. */
const STANDARD_FACTORY = /^sips?:mmtel@conf-factory\./i;

export const DetermineVoltePlanId = defineFeature({
  name: 'DetermineVoltePlanId',
  summary:
    "Selects the plan from the call type and the `oc-mode` parameter of the gateway's Route, which is `mmtel` if absent.",
  points: pointsOf(['setup'], ['SipAccess', 'SipTransaction', 'Subscription']),
  settings: {
    type: 'object',
    properties: {
      mmtelTransferNumber: {
        type: 'string',
        pattern: '^(sips?|tel):',
        description: "The URI that moves a session to another of the user's devices.",
      },
      conferenceFactories: {
        type: 'array',
        items: { type: 'string', pattern: '^(sips?|tel):' },
        default: [],
        description: 'The URIs that start a conference, beside the standard `sip:mmtel@conf-factory.DOMAIN`.',
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork },
  requires: [CallType],
  writes: [RequestIsForMmtelTransfer, ConferenceFactoryPSI],
  selectsPlans: Object.keys(COUNTERS),
  counters: {
    MmtelOriginatingPlanSelected: 'Selected mmtel-orig.',
    MmtelTerminatingPlanSelected: 'Selected mmtel-term.',
    MmtelConferencingPlanSelected: 'Selected mmtel-conf.',
    SccOriginatingPlanSelected: 'Selected scc-orig.',
    SccTerminatingPlanSelected: 'Selected scc-term.',
    SccTerminatingTadsOnlyPlanSelected: 'Selected scc-term-tads.',
    SccTerminatingAnchorOnlyPlanSelected: 'Selected scc-term-anchor.',
    NoPlanSelected: 'No plan suits the mode and the call type.',
    PlanIDAlreadySet: 'The session already had a plan.',
  },
  run({ session, fields, settings, shared: { home }, counters, warn }) {
    const { event } = session;
    if (session.key.planId) return counters.PlanIDAlreadySet.increment();
    if (!isSipRequest(event)) return counters.NoPlanSelected.increment();
    const { uri } = event.message;
    const isCalled = (identity: string | undefined) => identity !== undefined && isSameIdentity(identity, uri, home);
    if (isCalled(settings.mmtelTransferNumber)) fields.RequestIsForMmtelTransfer = true;
    if (STANDARD_FACTORY.test(uri) || settings.conferenceFactories.some(isCalled)) fields.ConferenceFactoryPSI = uri;

    const mode = event.leg.ownRoute?.parameters.get('oc-mode')?.toLowerCase() || 'mmtel';
    const side = fields.CallType === 'MobileTerminating' ? 'term' : 'orig';
    // An emergency call must not land in a plan that would refuse it.
    const usual = fields.CallType === 'EmergencyCall' ? 'mmtel-orig' : PLANS.get(`${mode} ${side}`);
    const plan = usual === 'mmtel-term' && fields.ConferenceFactoryPSI ? 'mmtel-conf' : usual;
    if (!plan) {
      counters.NoPlanSelected.increment();
      return warn(`no plan serves oc-mode=${mode} for the call type ${fields.CallType}`);
    }
    session.setKey('planId', plan);
    counters[COUNTERS[plan]].increment();
  },
});
