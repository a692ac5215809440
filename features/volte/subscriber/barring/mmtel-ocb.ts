import { CALLING_PARTY, defineFeature, isSipRequest, MonitorCallOnly, pointsOf, Sip } from 'signalbox';
import { RanOcb } from '../../charging/fields.ts';
import { CallType, International, InternationalExHC, MMTelServices, RoamingIndicator } from '../../fields.ts';
import { isEmergencyTarget, normalizedNumberOf } from '../../numbers.ts';
import { queueAnnouncement, REFUSAL_FIELDS, refuseCall } from '../../refusal.ts';
import { urisIn } from '../../rules.ts';
import { ANNOUNCEMENT_ID, type Home, HomeNetwork } from '../../settings.ts';
import { MMTelODBServiceData, OCBBarred, OCBBarredWithAnnouncement } from '../fields.ts';
import { OperatorSpecificBarring, readOperatorRules } from './operator-rules.ts';
import { decideOutgoing } from './outgoing-decision.ts';
import { CLASSIFICATION, classify } from './prefix-barring.ts';
import { retarget } from './retarget.ts';
import { DECLINE } from './verdict.ts';

const FORBIDDEN = 403;
const APPLIED = { prefix: 'PrefixBasedRuleApplied', operator: 'ODBRuleApplied', user: 'OCBRuleApplied' } as const;

export const MMTelOCB = defineFeature({
  name: 'MMTelOCB',
  summary:
    "Bars or retargets an outgoing call by its prefix, the operator's rules and the served user's. An INVITE gets 603, a REFER 403.",
  points: pointsOf(['setup', 'request'], ['SipAccess', 'SipMidSession', 'Subscription']),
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
  reads: [MMTelServices, MMTelODBServiceData, RoamingIndicator, International, InternationalExHC],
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
  run({ session, fields, settings, shared: { home }, prepared, services: { sip }, counters, warn }) {
    const { event } = session;
    const isOutgoing = fields.CallType === 'MobileOriginating' || fields.CallType === 'MobileForwarded';
    if (!isOutgoing || fields.CallRefused || !isSipRequest(event) || event.leg.name !== CALLING_PARTY) return;
    const request = event.message;
    const isReferral = request.method === 'REFER';
    if (!isReferral && (request.method !== 'INVITE' || request.toTag)) return;
    const target = isReferral ? (urisIn(request, 'Refer-To')[0] ?? '') : request.uri;
    if (isEmergencyTarget(target, home)) return;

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
    const reach = isReferral
      ? reachOfReferral(target, roaming, home)
      : { international: fields.International, 'international-exHC': fields.InternationalExHC };
    const identities = isReferral ? [target] : [target, request.toUri];
    const facts = { request, identities, states: { outgoing: true, roaming, ...reach }, now: session.now(), home };
    const decision = decideOutgoing({ target, facts, classes, operatorRules: prepared.rules, odb, ocb });
    if (!decision) return;
    counters[APPLIED[decision.by]].increment();
    if (decision.verdict === 'allow') return counters.CallExplicitlyAllowed.increment();

    fields.RanOcb = true;
    const { operatorRule, classification } = decision;
    if (operatorRule?.retargetUri && !isReferral) {
      counters.RedirectionRequested.increment();
      if (retarget(event.leg, operatorRule.retargetUri, sip, home)) {
        if (operatorRule.disableOnlineChargingOnRetarget) fields.MonitorCallOnly = true;
        if (queueAnnouncement(fields, operatorRule.retargetAnnouncementId))
          counters.PlayAnnouncementTriggered.increment();
        return counters.RedirectionSuccessful.increment();
      }
      counters.RedirectionFailed.increment();
    }
    fields.OCBBarred = true;
    counters.CallBarred.increment();
    if (isReferral && request.toTag) return void event.leg.respondTo(request, FORBIDDEN);
    const announcement = settings.playAnnouncement ? (classification?.announcementId ?? settings.announcementId) : 0;
    if (!refuseCall(session, fields, isReferral ? FORBIDDEN : DECLINE, announcement)) return;
    fields.OCBBarredWithAnnouncement = fields.MonitorCallOnly = true;
    counters.PlayAnnouncementTriggered.increment();
  },
});

/** The session's fields describe the call that is up, not the one that a REFER asks for. */
function reachOfReferral(target: string, isRoaming: boolean | undefined, home: Home) {
  const number = normalizedNumberOf(target, home) ?? '';
  const isGlobal = number.startsWith('+') && home.countryCode !== undefined;
  const isForeign = isGlobal && !number.startsWith(`+${home.countryCode}`);
  return { international: isForeign || (isGlobal && isRoaming), 'international-exHC': isForeign };
}
