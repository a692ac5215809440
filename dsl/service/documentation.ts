import type { Catalogue, FeatureInfo, FieldInfo, JsonSchema } from '../catalogue.ts';
import { FAMILIES, POINTS, type Point, type PointRole } from '../points.ts';

export interface Property {
  readonly name: string;
  readonly schema: JsonSchema;
  readonly description: string;
  readonly required: boolean;
}

const MAX_NAMES = 12;

const ROLES: Readonly<Record<PointRole, string>> = {
  setup: "The session's first message passes here, unless a feature has ended the session.",
  request: 'Each later request arrives here.',
  response: 'Each response or result arrives here.',
  timer: "A feature's timer has fired.",
  charging: 'The charging server has answered, or has sent a request.',
  instructionFailure: 'A queued message or instruction could not be carried out.',
  legEnd: 'A leg has ended.',
  end: 'Runs exactly once, as the session ends.',
};

const FAMILY_SESSIONS = {
  SipAccess: 'calls until they are answered',
  SipMidSession: 'answered calls',
  SipTransaction: 'MESSAGE and other stand-alone requests',
  Subscription: 'SUBSCRIBE',
  SipRegistration: 'third-party REGISTER',
  SipThirdPartyAccess: 'sessions started by MAP or an Sh notification',
  DirectAccess: 'sessions started by CAP',
};

export function propertiesOf(schema: JsonSchema): Property[] {
  const required = (schema.required ?? []) as readonly string[];
  return Object.entries((schema.properties ?? {}) as Record<string, JsonSchema>).map(([name, property]) => ({
    name,
    schema: property,
    description: String(property.description ?? ''),
    required: required.includes(name),
  }));
}

/** Such as `integer, 400 to 699, required`. */
export function describeType({ schema, required }: Property): string {
  const { minimum, maximum } = schema;
  return [
    [schema.enum ?? schema.type ?? []].flat().join(' | '),
    minimum !== undefined && maximum !== undefined && `${minimum} to ${maximum}`,
    required && 'required',
    schema.default !== undefined && typeof schema.default !== 'object' && `default ${JSON.stringify(schema.default)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function usageOf({ name, parameters }: FeatureInfo): string {
  const usages = propertiesOf(parameters).map(({ name: parameter, schema, required }) => {
    const usage = `${parameter} ${{ string: '"…"', boolean: 'true' }[String(schema.type)] ?? (schema.enum ? '"…"' : '…')}`;
    return required ? usage : `[${usage}]`;
  });
  return ['run', name, ...usages].join(' ');
}

/** Names a whole family, or a step that is allowed in every family, once. */
export function describePoints({ points }: FeatureInfo): string {
  if (!points) return 'Any point.';
  const whole = FAMILIES.filter((family) =>
    POINTS.every((point) => point.family !== family || points.includes(point.name)),
  );
  const rest = points.filter((name) => !whole.some((family) => name.startsWith(`${family}_`)));
  return `${codeList([...whole.map((family) => `${family}_*`), ...rest])}.`;
}

/** This and the functions below give Markdown. */
export function documentFeature(feature: FeatureInfo, catalogue: Catalogue): string {
  const settings = catalogue.settings.filter(({ name }) => feature.settings.includes(name));
  return paragraphs(
    `\`\`\`featurescript\n${usageOf(feature)}\n\`\`\``,
    feature.summary,
    propertiesOf(feature.parameters)
      .map((property) => `- ${documentProperty(property).replace('\n\n', ': ')}`)
      .join('\n'),
    labelled('Requires', feature.requires),
    labelled('Reads', feature.reads),
    labelled('Writes', feature.writes),
    labelled('Selects the plans', feature.selectsPlans),
    ...settings.map(({ name, schema }) => labelled(`Settings (${name})`, Object.keys(schema.properties ?? {}))),
    feature.points && `**Runs at** ${describePoints(feature)}`,
  );
}

export function documentProperty(property: Property): string {
  const type = describeType(property);
  return paragraphs(`\`${property.name}\`${type && ` (${type})`}`, property.description);
}

export function documentField(field: FieldInfo, { features }: Catalogue): string {
  const having = (...uses: ('requires' | 'reads' | 'writes')[]) =>
    features.filter((feature) => uses.some((use) => feature[use].includes(field.name))).map(({ name }) => name);
  return paragraphs(
    `\`session.${field.name}\` (${field.type})`,
    asText(field.summary),
    labelled('Values', field.values ?? []),
    field.filledByEngine ? 'The gateway fills it.' : undefined,
    labelled('Written by', having('writes')),
    labelled('Read by', having('requires', 'reads')),
  );
}

export function documentPoint({ name, family, role }: Point): string {
  return paragraphs(`\`${name}\`, for ${family ? FAMILY_SESSIONS[family] : 'every session'}`, ROLES[role]);
}

/** Keeps a project's own words from being read as HTML, links or images. Code between backticks stays code. */
export function asText(words: string): string {
  return words.replace(/`[^`\n]+`|[\\<[`]/g, (match) => (match.length > 1 ? match : `\\${match}`));
}

export function paragraphs(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

function labelled(label: string, names: readonly string[]): string | undefined {
  return names.length > 0 ? `**${label}** ${codeList(names)}` : undefined;
}

function codeList(names: readonly string[]): string {
  const shown = names.slice(0, MAX_NAMES).map((name) => `\`${name}\``);
  return shown.join(', ') + (names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '');
}
