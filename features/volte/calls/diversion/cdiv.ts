import { defineFeature, isTimer, pointsOf, Sip } from 'signalbox';
import { IsLoggedIn, MMTelServices, RoamingIndicator } from '../../fields.ts';
import { isSameIdentity } from '../../numbers.ts';
import { queueAnnouncement, REFUSAL_FIELDS } from '../../refusal.ts';
import { callerIdentities, type ForwardTo } from '../../rules.ts';
import { inForce } from '../../services.ts';
import { ANNOUNCEMENT_ID, HomeNetwork } from '../../settings.ts';
import { DiversionCount, DiversionReason, DiversionTarget, SuppressCdiv } from '../fields.ts';
import { queuedResponses, WHILE_CALL_LASTS, waitingCaller } from '../legs.ts';
import { divert } from './divert.ts';
import { diversionsOf } from './history-info.ts';
import {
  deflectionTo,
  destinationFor,
  NO_REPLY,
  NOT_LOGGED_IN,
  type Trigger,
  triggerOf,
  UNCONDITIONAL,
} from './triggers.ts';

const NO_REPLY_TIMER = 'NoReply';
const REASONS = {
  CFU: 'UNCONDITIONAL',
  CFB: 'BUSY',
  CFNR: 'NO_REPLY',
  CFNRc: 'NOT_REACHABLE',
  CFNL: 'NOT_LOGGED_IN',
  CD: 'DEFLECTION',
} as const;

export const MMTelCDIV = defineFeature({
  name: 'MMTelCDIV',
  summary:
    "Diverts a call by the served user's rules: always, or when the user is busy, does not reply, cannot be reached, is not logged in, or deflects it (TS 24.604).",
  points: pointsOf(['setup', 'request', 'response', 'timer'], ['SipAccess']),
  continuesAt: ['response', 'timer'],
  settings: {
    type: 'object',
    properties: {
      maxDiversions: {
        type: 'integer',
        minimum: 1,
        default: 5,
        description: 'A call that has been diverted this often is refused instead, which ends loops.',
      },
      noReplySeconds: {
        type: 'integer',
        minimum: 5,
        maximum: 180,
        default: 20,
        description: 'How long a phone rings before there is no reply, for a subscriber without a NoReplyTimer.',
      },
      notReachableStatuses: {
        type: 'array',
        items: { type: 'integer', minimum: 400, maximum: 699 },
        default: [408, 480, 500, 503],
        description: 'The refusals that mean "not reachable" when nothing has rung.',
      },
      allowDeflection: { type: 'boolean', default: true, description: "Follow a phone's 302, instead of relaying it." },
      announcementId: { ...ANNOUNCEMENT_ID, description: 'Played to a caller who is to be told of the diversion.' },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork },
  reads: [MMTelServices, IsLoggedIn, RoamingIndicator, SuppressCdiv],
  writes: [DiversionTarget, DiversionReason, DiversionCount, ...REFUSAL_FIELDS],
  services: { sip: Sip },
  counters: {
    CFU: 'A call was diverted unconditionally.',
    CFB: 'A call was diverted because the user was busy.',
    CFNR: 'A call was diverted because the user did not reply.',
    CFNRc: 'A call was diverted because the user could not be reached.',
    CFNL: 'A call was diverted because the user was not logged in.',
    CD: 'The user deflected a call.',
    DiversionLimitReached: 'A call was refused because it had been diverted too often.',
    TargetIsServedUser: 'A diversion to the very user who diverts was ignored.',
  },
  state: () => ({ hasRung: false }),
  run(context) {
    const { session, fields, settings, shared, counters } = context;
    const services = fields.MMTelServices;
    const caller = waitingCaller(session);
    if (!services || !inForce(services.cdiv) || fields.DiversionTarget) return;
    if (!caller || fields.CallRefused) return session.cancelTimer(NO_REPLY_TIMER);
    const { rules, noReplySeconds = settings.noReplySeconds } = services.cdiv;
    const { home } = shared;
    const request = caller.initialRequest;
    const responses = queuedResponses(caller);
    const final = responses.find(({ isFinal }) => isFinal);

    const ruleFor = (trigger: Trigger) => {
      const states = { roaming: fields.RoamingIndicator };
      const facts = { request, identities: callerIdentities(request), states, now: session.now(), home };
      return destinationFor(trigger, rules, facts);
    };

    /** False if the call goes on as it was. */
    const attempt = (trigger: Trigger, to: ForwardTo | undefined): boolean => {
      if (!to) return false;
      if (isSameIdentity(to.target, request.uri, home)) {
        counters.TargetIsServedUser.increment();
        return false;
      }
      const diversions = diversionsOf(request);
      if (diversions >= settings.maxDiversions) {
        // TS 24.604 §4.5.2.6.1.
        counters.DiversionLimitReached.increment();
        fields.CallRefused = true;
        caller
          .respond(trigger.type === 'CFB' ? 486 : 480)
          .add('Warning', '399 signalbox "Too many diversions appeared"');
        session.end();
        return true;
      }
      if (final) caller.drop(final);
      const refusal = final?.status ?? (trigger === NO_REPLY ? 408 : undefined);
      divert(session, context.services.sip, caller, { trigger, to, refusal, services, home });
      if (to.notifyCaller) queueAnnouncement(fields, settings.announcementId);
      fields.DiversionTarget = to.target;
      fields.DiversionReason = REASONS[trigger.type];
      fields.DiversionCount = diversions + 1;
      counters[trigger.type].increment();
      session.cancelTimer(NO_REPLY_TIMER);
      return true;
    };

    if (session.point.role === 'setup') {
      if (attempt(UNCONDITIONAL, ruleFor(UNCONDITIONAL))) return;
      if (fields.IsLoggedIn === false) attempt(NOT_LOGGED_IN, ruleFor(NOT_LOGGED_IN));
    } else if (final) {
      session.cancelTimer(NO_REPLY_TIMER);
      if (final.isSuccess || fields.SuppressCdiv) return;
      const trigger = triggerOf(final, context.state.hasRung, settings.notReachableStatuses);
      if (trigger?.state) attempt(trigger, ruleFor(trigger));
      else if (trigger && settings.allowDeflection) attempt(trigger, deflectionTo(final));
    } else if (isTimer(session.event, NO_REPLY_TIMER)) {
      attempt(NO_REPLY, ruleFor(NO_REPLY));
    } else if (responses.some(({ status }) => status === 180) && !context.state.hasRung) {
      context.state.hasRung = true;
      if (ruleFor(NO_REPLY)) session.startTimer(NO_REPLY_TIMER, noReplySeconds * 1000, WHILE_CALL_LASTS);
    }
  },
});
