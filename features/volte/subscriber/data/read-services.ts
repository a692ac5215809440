import { type XmlElement, XmlError } from 'signalbox';
import type { AlertingGroup, Services, SupplementaryService } from '../../services.ts';
import type { Home } from '../../settings.ts';
import { asUri, readRules } from './read-rules.ts';
import { booleanOf, childChoice, documentRoot } from './xml-values.ts';

type Part = XmlElement | undefined;

export interface ReadServices {
  readonly services: Services;
  /** A line for each service that could not be read. The others are not lost with it. */
  readonly faults: readonly string[];
}

/** Reads MMTelServices (TS 29.364), or the user's part alone (TS 24.623). Throws `XmlError`. */
export function readServices(xml: Buffer | string, authorizedByDefault: boolean): ReadServices {
  const root = documentRoot(xml, 'simservs', 'mmtelservices', 'mmtel-services');
  const faults: string[] = [];

  function service<Details>(
    name: string,
    readDetails: (user: Part, operator: Part) => Details,
  ): (SupplementaryService & Details) | undefined {
    const user = root?.find(name);
    const operator = root?.find(`operator-${name}`);
    if (!user && !operator) return undefined;
    try {
      return {
        active: booleanOf(user?.attribute('active') ?? user?.child('active')?.text, 'active', true),
        operatorAuthorized: booleanOf(operator?.attribute('authorized'), 'authorized', authorizedByDefault),
        ...readDetails(user, operator),
      };
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      faults.push(`${name}: ${error.message}`);
      return undefined;
    }
  }

  const services: Services = {
    oip: service('originating-identity-presentation', readPresentation),
    oir: service('originating-identity-presentation-restriction', readRestriction),
    tip: service('terminating-identity-presentation', readPresentation),
    tir: service('terminating-identity-presentation-restriction', readRestriction),
    icb: service('incoming-communication-barring', readRuleset),
    ocb: service('outgoing-communication-barring', readRuleset),
    cdiv: service('communication-diversion', (user) => ({
      ...readRuleset(user),
      noReplySeconds: readNoReplyTimer(user),
    })),
    cw: service('communication-waiting', () => ({})),
    hold: service('communication-hold', () => ({})),
    flexibleAlerting: service('flexible-alerting-group', (user, operator) =>
      readGroup(operator ?? user, root?.find('operator-flexible-alerting')),
    ),
  };
  return { services: withoutAbsent(services), faults };
}

/** A fault in them must not keep subscribers' own services from being read. */
export function networkDefaults(home: Home): ReadServices {
  try {
    const { services, faults } = readServices(home.defaultServices, true);
    const marked = Object.entries(services).map(([name, service]) => [name, { ...service, isNetworkDefault: true }]);
    return { services: Object.fromEntries(marked), faults: faults.map((fault) => `defaultServices: ${fault}`) };
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return { services: {}, faults: [`defaultServices: ${error.message}`] };
  }
}

/** So that spreading the result over the network's defaults replaces only the services that are there. */
export function withoutAbsent(services: Services): Services {
  return Object.fromEntries(Object.entries(services).filter(([, service]) => service !== undefined));
}

function readRuleset(user: Part) {
  return { rules: readRules(user?.child('ruleset')) };
}

function readPresentation(_user: Part, operator: Part) {
  return {
    override:
      childChoice(operator, 'restriction-override', ['override-active', 'override-not-active']) === 'override-active',
  };
}

function readRestriction(user: Part, operator: Part) {
  const behaviour = childChoice(user, 'default-behaviour', ['presentation-restricted', 'presentation-not-restricted']);
  return {
    mode: childChoice(operator, 'mode', ['permanent', 'temporary']) ?? 'temporary',
    restrictedByDefault: behaviour !== 'presentation-not-restricted',
  };
}

function readNoReplyTimer(user: Part): number | undefined {
  const text = user?.child('NoReplyTimer')?.text;
  if (text && !/^\d{1,4}$/.test(text))
    throw new XmlError(`NoReplyTimer is "${text}", which is not a number of seconds`);
  return Number(text) || undefined;
}

function readGroup(group: Part, service: Part): Omit<AlertingGroup, 'active'> {
  // One of the two must authorize it, and neither may refuse.
  const verdicts = [group, service].flatMap((part) => part?.attribute('authorized') ?? []);
  return {
    operatorAuthorized: verdicts.length > 0 && verdicts.every((verdict) => booleanOf(verdict, 'authorized', false)),
    identity: asUri(group?.child('identity')?.text ?? ''),
    groupType: childChoice(group, 'group-type', ['single-user', 'multiple-users']) ?? 'multiple-users',
    membership: childChoice(group, 'membership', ['demand', 'permanent']) ?? 'permanent',
    members: (group?.child('members')?.childrenNamed('member') ?? [])
      .filter(({ text }) => text !== '')
      .map((member) => ({ uri: asUri(member.text), active: booleanOf(member.attribute('active'), 'active', true) })),
  };
}
