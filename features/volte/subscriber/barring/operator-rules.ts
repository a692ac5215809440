import { defineSettings, messageOf, parseXml, type SharedSettings } from 'signalbox';
import type { Rule } from '../../rules.ts';
import { ANNOUNCEMENT_ID } from '../../settings.ts';
import { OPERATOR_TYPES, type OperatorType } from '../data/read-operator-barring.ts';
import { readRules } from '../data/read-rules.ts';

const OPERATOR_RULE = {
  type: 'object',
  description: 'The rule of this type.',
  properties: {
    ruleset: {
      type: 'string',
      description:
        'A `ruleset` element, as in simservs. The conditions `incoming` and `outgoing` limit a rule to one direction.',
    },
    retargetUri: {
      type: 'string',
      pattern: '^(sips?|tel):[^\\s<>"]+$',
      description: 'Where an outgoing call is sent instead of being barred.',
    },
    retargetAnnouncementId: { ...ANNOUNCEMENT_ID, description: 'What the caller hears first; 0 for nothing.' },
    disableOnlineChargingOnRetarget: {
      type: 'boolean',
      default: false,
      description: 'A retargeted call is not charged online.',
    },
  },
  required: ['ruleset'],
  additionalProperties: false,
} as const;

export const OperatorSpecificBarring = defineSettings({
  name: 'OperatorSpecificBarring',
  summary: "The operator's own four barring rules. A subscriber's operator barring says which of them apply.",
  schema: {
    type: 'object',
    properties: { Type1: OPERATOR_RULE, Type2: OPERATOR_RULE, Type3: OPERATOR_RULE, Type4: OPERATOR_RULE },
    additionalProperties: false,
  },
});

type OperatorSettings = typeof OperatorSpecificBarring extends SharedSettings<infer Values> ? Values : never;
export type OperatorRule = NonNullable<OperatorSettings['Type1']> & { readonly rules: readonly Rule[] };
export type OperatorRules = ReadonlyMap<OperatorType, OperatorRule>;

/** A rule that cannot be read is left out, so that it does not take all other barring with it. */
export function readOperatorRules(settings: OperatorSettings) {
  const rules = new Map<OperatorType, OperatorRule>();
  const faults = new Map<OperatorType, string>();
  for (const type of OPERATOR_TYPES) {
    const given = settings[type];
    try {
      if (!given) throw new Error('it is not set');
      const ruleset = parseXml(given.ruleset).find('ruleset');
      if (!ruleset) throw new Error('it has no ruleset element');
      rules.set(type, { ...given, rules: readRules(ruleset) });
    } catch (error) {
      faults.set(type, `OperatorSpecificBarring.${type} cannot be applied: ${messageOf(error)}`);
    }
  }
  return { rules: rules as OperatorRules, faults };
}
