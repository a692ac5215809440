import {
  CALLING_PARTY,
  defineCollection,
  defineFeature,
  defineField,
  defineObjectField,
  isSipEvent,
  optional,
  PluginData,
  parseSipAddress,
  pointsOf,
  type Session,
  Sip,
  type SipLeg,
  sipLeg,
} from 'signalbox';
import { CallType, Subscriber } from '../fields.ts';
import { LastActiveTime, LastHeldTime, SessionIsHeld } from './fields.ts';
import { partnerOf, servedLeg } from './legs.ts';

const STATES = ['PARTIAL_DIALOG', 'PRE_ALERTING', 'ALERTING', 'ACTIVE', 'HELD'] as const;
type DialogState = (typeof STATES)[number];

export const AccessLegState = defineField({
  name: 'AccessLegState',
  type: 'enum',
  values: STATES,
  summary: 'How far the call has got on the leg towards the served user.',
});

export const AccessLegTrackingKeys = defineObjectField<readonly string[]>()({
  name: 'AccessLegTrackingKeys',
  summary: "Further keys under which the access leg's record is stored.",
});

interface AccessLeg {
  /** A URI of the node that has the call. */
  owner: string;
  subscriber?: string | undefined;
  dialogState: DialogState;
  mediaFeatureTags: readonly string[];
  /** The Call-ID of the linked leg. */
  associatedDialog?: string | undefined;
  lastActiveTime?: number | undefined;
  lastHeldTime?: number | undefined;
  committedSdp?: string | undefined;
  committedSdpTime?: number | undefined;
}

const ACCESS_LEGS = defineCollection<AccessLeg>({ name: 'access-legs', version: 1 });

const COUNTER_OF = {
  PARTIAL_DIALOG: 'TrackingDataOnInitialInvite',
  PRE_ALERTING: 'TrackingDataOnProvisionalResponse',
  ALERTING: 'TrackingDataOnProvisionalResponse',
  ACTIVE: 'TrackingDataOnAck',
  HELD: 'TrackingDataOnHoldStatusChange',
} as const;

export const AccessLegTracking = defineFeature({
  name: 'AccessLegTracking',
  summary:
    "Follows the state of the served user's leg, and can keep a record of it in the store for other sessions to find.",
  points: pointsOf(['setup', 'request', 'response', 'timer', 'end'], ['SipAccess', 'SipMidSession']),
  settings: {
    type: 'object',
    properties: {
      store: {
        type: 'boolean',
        default: false,
        description:
          "Keep each leg's record in the collection `access-legs`, under the incoming Call-ID. The call waits for each write.",
      },
      ttlSeconds: {
        type: 'integer',
        minimum: 1,
        default: 43_200,
        description: 'How long a record outlives a node that fails.',
      },
    },
    additionalProperties: false,
  },
  reads: [CallType, Subscriber, SessionIsHeld, LastHeldTime, AccessLegTrackingKeys],
  writes: [AccessLegState, LastActiveTime],
  services: { sip: Sip, data: optional(PluginData) },
  counters: {
    TrackingDataOnInitialInvite: 'The initial INVITE was noted.',
    TrackingDataOnProvisionalResponse: 'A provisional response changed the state.',
    TrackingDataOnAck: 'The ACK that completes the call was noted.',
    TrackingDataOnHoldStatusChange: 'A hold or a resume was noted.',
  },
  state: () => ({ keys: [] as string[], tags: [] as string[] }),
  run(context) {
    const { session, fields, settings, counters } = context;
    if (session.point.role === 'end') {
      return settings.store
        ? settle(context.state.keys.map((key) => context.services.data?.delete(ACCESS_LEGS, key)))
        : undefined;
    }
    const isMidCall = session.family === 'SipMidSession';
    const held = fields.SessionIsHeld ? 'HELD' : 'ACTIVE';
    const dialogState = isMidCall ? held : stateInSetUp(session, fields.AccessLegState);
    if (!dialogState || dialogState === fields.AccessLegState) return;
    fields.AccessLegState = dialogState;
    if (dialogState === 'ACTIVE') fields.LastActiveTime = session.now();
    counters[COUNTER_OF[isMidCall ? 'HELD' : dialogState]].increment();
    const caller = sipLeg(session, CALLING_PARTY);
    if (!settings.store || !caller) return;

    const { state, services } = context;
    const leg = servedLeg(session, fields.CallType);
    const sdp = leg?.state === 'confirmed' ? leg.remoteSdp?.toString() : undefined;
    state.keys = [...new Set([...state.keys, caller.initialRequest.callId, ...(fields.AccessLegTrackingKeys ?? [])])];
    if (state.tags.length === 0) state.tags = featureTagsOf(session, leg);
    const record: AccessLeg = {
      owner: services.sip.localUri,
      subscriber: fields.Subscriber,
      dialogState,
      mediaFeatureTags: state.tags,
      associatedDialog: partnerOf(leg)?.initialRequest.callId,
      lastActiveTime: fields.LastActiveTime,
      lastHeldTime: fields.LastHeldTime,
      committedSdp: sdp,
      committedSdpTime: sdp === undefined ? undefined : session.now(),
    };
    return settle(state.keys.map((key) => services.data?.put(ACCESS_LEGS, key, record, settings.ttlSeconds)));
  },
});

async function settle(writes: (Promise<void> | undefined)[]): Promise<void> {
  await Promise.all(writes);
}

function stateInSetUp({ event, point }: Session, current: DialogState | undefined): DialogState | undefined {
  if (!isSipEvent(event)) return undefined;
  const { message, leg } = event;
  if (message.isRequest)
    return point.role === 'setup' ? 'PARTIAL_DIALOG' : message.method === 'ACK' ? 'ACTIVE' : undefined;
  if (message.isFinal || message.method !== 'INVITE' || !leg.initialRequest.origin) return undefined;
  return message.status === 180 || current === 'ALERTING' ? 'ALERTING' : 'PRE_ALERTING';
}

/** From the Contact of what the served user has just sent (RFC 3840). */
function featureTagsOf({ event }: Session, leg: SipLeg | undefined): string[] {
  const contact = isSipEvent(event) && event.leg === leg ? event.message.first('Contact') : undefined;
  const parameters = [...(parseSipAddress(contact ?? '')?.parameters ?? [])];
  return parameters
    .filter(([name]) => name !== 'expires' && name !== 'q')
    .map(([name, value]) => (value ? `${name}=${value}` : name));
}
