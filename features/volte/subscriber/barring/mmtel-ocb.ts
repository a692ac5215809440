import { defineFeature, MonitorCallOnly, pointsOf, Sip } from 'signalbox';
import { DiversionTarget } from '../../calls/fields.ts';
import { RanOcb } from '../../charging/fields.ts';
import { CallType, International, InternationalExHC, MMTelServices, RoamingIndicator } from '../../fields.ts';
import { isEmergencyTarget } from '../../numbers.ts';
import { queueAnnouncement, REFUSAL_FIELDS, refuseCall } from '../../refusal.ts';
import { ANNOUNCEMENT_ID, HomeNetwork } from '../../settings.ts';
import { MMTelODBServiceData, OCBBarred, OCBBarredWithAnnouncement } from '../fields.ts';
import { OperatorSpecificBarring, readOperatorRules } from './operator-rules.ts';
import { outgoingAttempt, reachOf } from './outgoing-attempt.ts';
import { decideOutgoing } from './outgoing-decision.ts';
import { CLASSIFICATION, classify } from './prefix-barring.ts';
import { retarget } from './retarget.ts';
import { DECLINE } from './verdict.ts';

const FORBIDDEN = 403;
const APPLIED = { prefix: 'PrefixBasedRuleApplied', operator: 'ODBRuleApplied', user: 'OCBRuleApplied' } as const;

export const MMTelOCB = defineFeature({
  name: 'MMTelOCB',
  summary:
    "Bars or retargets an outgoing call by its prefix, the operator's rules and the served user's. It also judges the target of a diversion. An INVITE gets 603, a REFER 403.",
  points: pointsOf(['setup', 'request', 'response', 'timer'], ['SipAccess', 'SipMidSession', 'Subscription']),
  settings: {
    type: 'object',
    properties: {
      playAnnouncement: {
        type: 'boolean',
        default: false,
        description: 'Whether a barred caller hears an announcement.',
      },
      announcementId: { ...ANNOUNCEMENT_ID, description: 'The announcement; 0 for none.' },
      prefixList: {
        type: 'string',
        format: 'list-name',
        description: 'A list of prefixes, whose column `classifications` names classes, with spaces between them.',
      },
      classifications: {
        type: 'object',
        additionalProperties: CLASSIFICATION,
        default: {},
        description: 'The classes of dialled number, by name.',
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork, operator: OperatorSpecificBarring },
  requires: [CallType],
  reads: [DiversionTarget, MMTelServices, MMTelODBServiceData, RoamingIndicator, International, InternationalExHC],
  writes: [...REFUSAL_FIELDS, OCBBarred, OCBBarredWithAnnouncement, RanOcb, MonitorCallOnly],
  services: { sip: Sip },
  counters: {
    CallBarred: 'A call was barred.',
    CallExplicitlyAllowed: 'A rule allowed the call, so that no later one could bar it.',
    ODBRuleApplied: "One of the operator's rules decided.",
    OCBRuleApplied: "One of the served user's rules decided.",
    PrefixBasedRuleApplied: "The number's prefix decided.",
    PlayAnnouncementTriggered: 'An announcement was queued.',
    RedirectionRequested: 'An operator-specific rule retargets the call.',
    RedirectionSuccessful: 'The call was retargeted.',
    RedirectionFailed: 'It could not be, and was barred.',
    OdbSpecificTypeRulesNotFound:
      'An operator-specific type applies to the served user, but is not set or cannot be read.',
    ClassifiedNumberByPrefix: 'The number has a class.',
    FoundMultipleNonConflictingPrefixBarringClassifications: 'It has several, each with another treatment.',
    FoundConflictingPrefixBarringClassifications: 'It has several with one treatment, of which the first counts.',
    FallbackToNetworkDefaultServiceConfig: "The network's default rules were used.",
  },
  prepare: ({ settings: { prefixList }, shared, project }) => ({
    ...readOperatorRules(shared.operator),
    prefixes: prefixList === undefined ? undefined : project.list(prefixList),
  }),
  state: () => ({ hasJudgedDiversion: false }),
  run({ session, fields, settings, shared: { home }, prepared, state, services: { sip }, counters, warn }) {
    if (fields.CallType === 'EmergencyCall' || fields.CallRefused) return;
    const divertedTo = state.hasJudgedDiversion ? undefined : fields.DiversionTarget;
    const attempt = outgoingAttempt(session, fields.CallType === 'MobileTerminating', divertedTo);
    if (!attempt || isEmergencyTarget(attempt.target, home)) return;
    const { kind, target, request, leg } = attempt;
    state.hasJudgedDiversion ||= kind === 'diversion';

    const odb = fields.MMTelODBServiceData;
    const ocb = fields.MMTelServices?.ocb;
    if (ocb?.isNetworkDefault) counters.FallbackToNetworkDefaultServiceConfig.increment();
    for (const fault of odb?.types.flatMap((type) => prepared.faults.get(type) ?? []) ?? []) {
      counters.OdbSpecificTypeRulesNotFound.increment();
      warn(fault);
    }
    const {
      byTreatment: classes,
      hasConflict,
      unknown,
    } = classify(target, prepared.prefixes?.(session), settings.classifications, home);
    if (unknown.length > 0)
      warn(`the list ${settings.prefixList} names classes that are not set: ${unknown.join(', ')}`);
    if (classes.size > 0) counters.ClassifiedNumberByPrefix.increment();
    if (hasConflict) counters.FoundConflictingPrefixBarringClassifications.increment();
    else if (classes.size > 1) counters.FoundMultipleNonConflictingPrefixBarringClassifications.increment();

    const roaming = fields.RoamingIndicator;
    const reach =
      kind === 'call'
        ? { international: fields.International, 'international-exHC': fields.InternationalExHC }
        : reachOf(target, roaming, home);
    const identities = kind === 'call' ? [target, request.toUri] : [target];
    const facts = { request, identities, states: { outgoing: true, roaming, ...reach }, now: session.now(), home };
    const decision = decideOutgoing({ target, facts, classes, operatorRules: prepared.rules, odb, ocb });
    if (!decision) return;
    counters[APPLIED[decision.by]].increment();
    if (decision.verdict === 'allow') return counters.CallExplicitlyAllowed.increment();

    fields.RanOcb = true;
    const { operatorRule, classification } = decision;
    if (operatorRule?.retargetUri && kind === 'call') {
      counters.RedirectionRequested.increment();
      if (retarget(leg, operatorRule.retargetUri, sip, home)) {
        if (operatorRule.disableOnlineChargingOnRetarget) fields.MonitorCallOnly = true;
        if (queueAnnouncement(fields, operatorRule.retargetAnnouncementId))
          counters.PlayAnnouncementTriggered.increment();
        return counters.RedirectionSuccessful.increment();
      }
      counters.RedirectionFailed.increment();
    }
    fields.OCBBarred = true;
    counters.CallBarred.increment();
    if (request.toTag) return void leg.respondTo(request, FORBIDDEN);
    const announcement = settings.playAnnouncement ? (classification?.announcementId ?? settings.announcementId) : 0;
    if (!refuseCall(session, fields, kind === 'referral' ? FORBIDDEN : DECLINE, announcement)) return;
    fields.OCBBarredWithAnnouncement = fields.MonitorCallOnly = true;
    counters.PlayAnnouncementTriggered.increment();
  },
});
