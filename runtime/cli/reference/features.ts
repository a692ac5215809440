import type { Catalogue, FeatureInfo, SettingsInfo } from '../../../dsl/catalogue.ts';
import { FAMILIES, POINTS, type PointName } from '../../../dsl/points.ts';
import { STANDARD_COUNTERS } from '../../engine/counters.ts';
import { code, paragraphs, schemaTable, table } from './markdown.ts';

/** The feature reference, in Markdown. */
export function featureReference(catalogue: Catalogue): string {
  const { features, fields, predicates, settings } = catalogue;
  const shared = settings.filter(({ name }) => !features.some((feature) => feature.name === name));
  const writersOf = (field: string) =>
    features.filter(({ writes }) => writes.includes(field)).map(({ name }) => link(name));
  return `${paragraphs(
    '# Features',
    'Generated from the declarations by `signalbox features --format markdown`.',
    features.map(({ name }) => link(name)).join(' · '),
    'Every feature has these counters, beside its own:',
    table(['counter', 'meaning'], Object.entries(STANDARD_COUNTERS)),
    ...features.map((feature) => featureSection(feature, settings)),
    ...(shared.length > 0 ? ['# Shared settings', ...shared.map(settingsSection)] : []),
    '# Session fields',
    table(
      ['field', 'type', 'written by', 'meaning'],
      fields.map(({ name, type, values, summary, filledByEngine }) => [
        code(name),
        values?.map(code).join(', ') ?? type,
        [...(filledByEngine ? ['the gateway'] : []), ...writersOf(name)].join(', '),
        summary,
      ]),
    ),
    '# Predicates',
    table(
      ['predicate', 'meaning'],
      predicates.map(({ name, summary }) => [code(name), summary]),
    ),
  )}\n`;
}

function featureSection(feature: FeatureInfo, settings: readonly SettingsInfo[]): string {
  const facts = {
    'Also spelt': feature.aliases.map(code),
    'Runs at': feature.points ? abridge(feature.points).map(code) : ['any point'],
    'Must run again on': feature.continuesAt,
    Requires: feature.requires.map(code),
    Reads: feature.reads.map(code),
    Writes: feature.writes.map(code),
    'Selects the plans': feature.selectsPlans.map(code),
    'Shared settings': feature.settings.filter((name) => name !== feature.name).map(link),
    Services: feature.services.map(code),
  };
  return paragraphs(
    `## ${feature.name}`,
    feature.summary,
    Object.entries(facts)
      .filter(([, items]) => items.length > 0)
      .map(([label, items]) => `- ${label}: ${items.join(', ')}`)
      .join('\n'),
    schemaTable('parameter', feature.parameters),
    schemaTable('setting', settings.find(({ name }) => name === feature.name)?.schema ?? {}),
    table(
      ['counter', 'meaning'],
      Object.entries(feature.counters).filter(([name]) => !(name in STANDARD_COUNTERS)),
    ),
  );
}

function settingsSection({ name, summary, schema }: SettingsInfo): string {
  return paragraphs(`## ${name}`, summary, schemaTable('setting', schema));
}

/** `SipAccess_*` stands for a whole family. */
function abridge(points: readonly PointName[]): string[] {
  const whole = FAMILIES.filter((family) =>
    POINTS.every((point) => point.family !== family || points.includes(point.name)),
  );
  return [
    ...whole.map((family) => `${family}_*`),
    ...points.filter((name) => !whole.some((family) => name.startsWith(`${family}_`))),
  ];
}

function link(name: string): string {
  return `[${name}](#${name.toLowerCase().replaceAll('.', '')})`;
}
