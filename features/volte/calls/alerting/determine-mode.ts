import { defineFeature, defineObjectField, pointsOf } from 'signalbox';
import { MMTelServices } from '../../fields.ts';
import { isSameIdentity } from '../../numbers.ts';
import { inForce } from '../../services.ts';
import { HomeNetwork } from '../../settings.ts';
import { FlexibleAlertingGroupMode, FlexibleAlertingMode } from '../fields.ts';
import { waitingCaller } from '../legs.ts';

const PROFILE = {
  modeIsParallel: {
    type: 'boolean',
    description: 'Alert all members at once, or with false, one after another. While it is unset, no group is alerted.',
  },
  parallelMaxWaitTimeoutMs: {
    type: 'integer',
    minimum: 1,
    description: 'In parallel: how long the group has to answer. By default 20000.',
  },
  sequentialAnyResponseTimeoutMs: {
    type: 'integer',
    minimum: 1,
    description: 'In sequence: how long a member has to respond at all. By default 2000.',
  },
  sequentialFinalResponseTimeoutMs: {
    type: 'integer',
    minimum: 1,
    description: 'In sequence: how long a member has to answer. By default 15000.',
  },
  addHistoryInfoHeader: {
    type: 'boolean',
    description: 'Tell each member in History-Info that the call was for the pilot.',
  },
  addMpParam: { type: 'boolean', description: "Give the member's History-Info entry an `mp` parameter." },
} as const;

const DEFAULTS = {
  parallelMaxWaitTimeoutMs: 20_000,
  sequentialAnyResponseTimeoutMs: 2000,
  sequentialFinalResponseTimeoutMs: 15_000,
  addHistoryInfoHeader: false,
  addMpParam: false,
};

export type AlertingPlan = Readonly<typeof DEFAULTS> & { readonly pilot: string; readonly members: readonly string[] };

export const FlexibleAlertingPlan = defineObjectField<AlertingPlan>()({
  name: 'FlexibleAlertingPlan',
  summary: 'The members to alert, and the settings that apply to their pilot.',
});

export const MMTelDetermineFlexibleAlertingMode = defineFeature({
  name: 'MMTelDetermineFlexibleAlertingMode',
  aliases: ['MMTelDetermineFAMode'],
  summary:
    "Decides whether a call is for a group's pilot, and whether its members are alerted at once or in turn (TS 24.239).",
  points: pointsOf(['setup'], ['SipAccess']),
  settings: {
    type: 'object',
    properties: {
      ...PROFILE,
      pilots: {
        type: 'object',
        description: "By the pilot's URI: the settings in which a group differs.",
        additionalProperties: { type: 'object', properties: PROFILE, additionalProperties: false },
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork },
  reads: [MMTelServices],
  writes: [FlexibleAlertingMode, FlexibleAlertingGroupMode, FlexibleAlertingPlan],
  counters: {
    FAModeStarted: 'The feature ran.',
    FAModeNoFA: 'The call is not one for a group that is in service.',
    FANoProfile: 'No settings say how to alert the group.',
    FAValidPilotNumber: "The Request-URI is the group's pilot.",
    FallbackToNetworkDefaultServiceConfig: "The group is the network's default, not the subscriber's own.",
  },
  run({ session, fields, settings, shared: { home }, counters }) {
    counters.FAModeStarted.increment();
    fields.FlexibleAlertingMode = 'NONE';
    fields.FlexibleAlertingGroupMode = 'GROUP_NONE';
    const group = fields.MMTelServices?.flexibleAlerting;
    if (group?.isNetworkDefault) counters.FallbackToNetworkDefaultServiceConfig.increment();
    const request = group && waitingCaller(session)?.initialRequest;
    if (!inForce(group) || !request || !isSameIdentity(group.identity, request.uri, home) || isForMember(request.uri)) {
      return counters.FAModeNoFA.increment();
    }
    counters.FAValidPilotNumber.increment();
    const { pilots = {}, ...common } = settings;
    const own = Object.entries(pilots).find(([pilot]) => isSameIdentity(pilot, group.identity, home))?.[1];
    const { modeIsParallel, ...profile } = { ...DEFAULTS, ...common, ...own };
    if (modeIsParallel === undefined) return counters.FANoProfile.increment();
    const members = group.members
      .filter(({ active }) => active)
      .map(({ uri }) => uri)
      .filter((uri, index, all) => all.findIndex((other) => isSameIdentity(uri, other, home)) === index);
    fields.FlexibleAlertingMode = modeIsParallel ? 'PARALLEL' : 'SEQUENTIAL';
    fields.FlexibleAlertingGroupMode = group.groupType === 'single-user' ? 'SINGLE_USER' : 'MULTIPLE_USERS';
    fields.FlexibleAlertingPlan = { ...profile, pilot: group.identity, members };
  },
});

/** Marks the INVITE to a member, so that groups which contain each other cannot multiply a call for ever. */
export const MEMBER_PARAMETER = ';fa-member';

function isForMember(uri: string): boolean {
  return uri.includes(MEMBER_PARAMETER);
}
