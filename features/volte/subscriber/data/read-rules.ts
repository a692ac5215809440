import { type XmlElement, XmlError } from 'signalbox';
import {
  CALL_STATES,
  type Condition,
  type ForwardTo,
  type IdentityPattern,
  type Rule,
  type RuleTime,
} from '../../rules.ts';
import { childFlag } from './xml-values.ts';

const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:?\d\d)?$/;

/** RFC 4745. */
export function readRules(ruleset: XmlElement | undefined): Rule[] {
  return (ruleset?.childrenNamed('rule') ?? []).map((rule) => {
    const actions = rule.child('actions');
    // A rule without actions bars; one whose actions are all about something else does not.
    const allowsByDefault = actions !== undefined && actions.children.length > 0 && !actions.child('allow');
    return {
      id: rule.attribute('id') ?? '',
      conditions: rule.child('conditions')?.children.flatMap(readCondition) ?? [],
      allow: childFlag(actions, 'allow', allowsByDefault),
      forwardTo: readForwardTo(actions?.child('forward-to')),
    };
  });
}

function readCondition(element: XmlElement): Condition | [] {
  const { name } = element;
  switch (name) {
    case 'unconditional':
      return [];
    case 'other-identity':
      return { kind: name };
    case 'media':
    case 'request-name':
      return { kind: name, value: element.text.toLowerCase() };
    case 'identity':
      return { kind: name, patterns: element.children.flatMap(readPattern) };
    case 'validity': {
      const ends = element.childrenNamed('until');
      const periods = element
        .childrenNamed('from')
        .map((from, index) => ({ from: readTime(from), until: readTime(ends[index]) }));
      return { kind: name, periods };
    }
    default:
      return { kind: CALL_STATES.find((state) => state === name) ?? 'never' };
  }
}

function readPattern(element: XmlElement): IdentityPattern | [] {
  const id = element.attribute('id')?.trim();
  const domain = element.attribute('domain')?.trim().toLowerCase() || undefined;
  if (element.is('many')) return { domain, except: element.childrenNamed('except').flatMap(readPattern) };
  if (!element.is('one') && !element.is('except')) return [];
  return id ? { id: asUri(id) } : domain ? { domain } : [];
}

/** Provisioning systems write bare numbers, with spaces in them too. */
export function asUri(identity: string): string {
  const compact = identity.replace(/\s+/g, '');
  if (/^[a-z][a-z\d+.-]*:/i.test(compact)) return compact;
  return `${compact.includes('@') ? 'sip' : 'tel'}:${compact}`;
}

function readTime(element: XmlElement | undefined): RuleTime {
  const text = element?.text ?? '';
  const match = DATE_TIME.exec(text);
  const isLocal = match?.[1] === undefined;
  const ms = match ? Date.parse(isLocal ? `${text}Z` : text) : Number.NaN;
  if (Number.isNaN(ms)) throw new XmlError(`validity needs times such as 2030-01-31T23:59:59, not "${text}"`);
  return { ms, isLocal };
}

function readForwardTo(action: XmlElement | undefined): ForwardTo | undefined {
  const target = action?.child('target')?.text;
  if (!target) return undefined;
  // A GRUU is the only thing that `not-reveal-GRUU` withholds.
  const reveals = (name: string) => action?.child(name)?.text === 'not-reveal-GRUU' || childFlag(action, name, true);
  return {
    target: asUri(target),
    notifyCaller: childFlag(action, 'notify-caller', true),
    revealIdentityToCaller: reveals('reveal-identity-to-caller'),
    revealServedUserIdentityToCaller: reveals('reveal-served-user-identity-to-caller'),
    revealIdentityToTarget: reveals('reveal-identity-to-target'),
  };
}
