import { defineFeature, isSipRequest, pointsOf } from 'signalbox';
import { RanIcb } from '../../charging/fields.ts';
import { CallType, International, InternationalExHC, MMTelServices, RoamingIndicator } from '../../fields.ts';
import { REFUSAL_FIELDS, refuseCall } from '../../refusal.ts';
import { type CallFacts, callerIdentities, hasCondition, matchingRules } from '../../rules.ts';
import { inForce } from '../../services.ts';
import { ANNOUNCEMENT_ID, HomeNetwork } from '../../settings.ts';
import { BarIncomingCall, ICBBarred, ICBBarredWithAnnouncement, MMTelODBServiceData } from '../fields.ts';
import { OperatorSpecificBarring, readOperatorRules } from './operator-rules.ts';
import { DECLINE, verdictOf } from './verdict.ts';

const ANONYMITY_DISALLOWED = 433;

export const MMTelICB = defineFeature({
  name: 'MMTelICB',
  summary:
    "Bars an incoming call: on another feature's word, else by the operator's rules, else by the served user's. An anonymous caller gets 433, any other 603.",
  points: pointsOf(['setup'], ['SipAccess']),
  settings: {
    type: 'object',
    properties: {
      playAnnouncement: {
        type: 'boolean',
        default: false,
        description: 'Whether a barred caller hears an announcement.',
      },
      announcementId: { ...ANNOUNCEMENT_ID, description: 'The announcement; 0 for none.' },
      acrAnnouncementId: {
        ...ANNOUNCEMENT_ID,
        description: 'The one for a caller who is barred for being anonymous; 0 for none.',
      },
      internationalRulesActive: {
        type: 'boolean',
        default: false,
        description:
          "Whether the conditions `international` and `international-exHC` can hold. A caller's number does not always show where the caller is.",
      },
    },
    additionalProperties: false,
  },
  shared: { home: HomeNetwork, operator: OperatorSpecificBarring },
  requires: [CallType],
  reads: [MMTelServices, MMTelODBServiceData, BarIncomingCall, RoamingIndicator, International, InternationalExHC],
  writes: [...REFUSAL_FIELDS, ICBBarred, ICBBarredWithAnnouncement, RanIcb],
  counters: {
    CallBarred: 'A call was barred, for any reason.',
    CallBarredByOdb: "The operator's rules barred it.",
    ACRTriggered: 'It was barred for being anonymous.',
    PlayAnnouncementTriggered: 'An announcement was queued.',
    OdbRulesEvaluatedTrue: "One of the operator's rules matched.",
    RulesEvaluatedTrue: "One of the served user's rules matched.",
    OdbSpecificTypeRulesNotFound:
      'An operator-specific type applies to the served user, but is not set or cannot be read.',
    FallbackToNetworkDefaultServiceConfig: "The network's default rules were used.",
  },
  prepare: ({ shared }) => readOperatorRules(shared.operator),
  run({ session, fields, settings, shared: { home }, prepared, counters, warn }) {
    const { event } = session;
    if (fields.CallType !== 'MobileTerminating' || fields.CallRefused || !isSipRequest(event, 'INVITE')) return;

    const bar = (isAnonymous: boolean) => {
      const id = isAnonymous ? settings.acrAnnouncementId : settings.announcementId;
      const announces = refuseCall(
        session,
        fields,
        isAnonymous ? ANONYMITY_DISALLOWED : DECLINE,
        settings.playAnnouncement ? id : 0,
      );
      fields.ICBBarred = fields.RanIcb = true;
      fields.ICBBarredWithAnnouncement = announces;
      counters.CallBarred.increment();
      if (isAnonymous) counters.ACRTriggered.increment();
      if (announces) counters.PlayAnnouncementTriggered.increment();
    };
    if (fields.BarIncomingCall) return bar(false);
    fields.ICBBarred = false;

    const odb = fields.MMTelODBServiceData;
    const icb = fields.MMTelServices?.icb;
    if (!odb && !inForce(icb)) return;
    const facts: CallFacts = {
      request: event.message,
      identities: callerIdentities(event.message),
      states: {
        incoming: true,
        roaming: fields.RoamingIndicator,
        international: settings.internationalRulesActive && fields.International,
        'international-exHC': settings.internationalRulesActive && fields.InternationalExHC,
      },
      now: session.now(),
      home,
    };
    const operatorSets = (odb?.types ?? []).map((type) => {
      const fault = prepared.faults.get(type);
      if (fault) {
        counters.OdbSpecificTypeRulesNotFound.increment();
        warn(fault);
      }
      return prepared.rules.get(type)?.rules ?? [];
    });
    let matching = [odb?.incoming ?? [], ...operatorSets].flatMap((rules) => matchingRules(rules, facts));
    counters.OdbRulesEvaluatedTrue.increment(matching.length);
    if (verdictOf(matching) === 'bar') counters.CallBarredByOdb.increment();
    if (matching.length === 0 && inForce(icb)) {
      if (icb.isNetworkDefault) counters.FallbackToNetworkDefaultServiceConfig.increment();
      matching = matchingRules(icb.rules, facts);
      counters.RulesEvaluatedTrue.increment(matching.length);
    }
    if (verdictOf(matching) === 'bar') bar(matching.some((rule) => hasCondition(rule, 'anonymous')));
  },
});
