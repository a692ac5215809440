import type { JsonSchema } from '../catalogue.ts';
import type { Range, Source } from '../syntax/source.ts';
import { schemaAt } from './complete-yaml.ts';
import {
  asText,
  documentFeature,
  documentField,
  documentPoint,
  documentProperty,
  paragraphs,
  propertiesOf,
} from './documentation.ts';
import type { Mention } from './mentions.ts';
import type { Vocabulary } from './vocabulary.ts';
import { yamlPlaces } from './yaml-places.ts';

export function describeMention({ kind, name, owner = name }: Mention, known: Vocabulary): string | undefined {
  const feature = known.feature(owner);
  const field = known.field(owner);
  const point = known.point(name);
  switch (kind) {
    case 'feature':
      return feature && documentFeature(feature, known.catalogue);
    case 'parameter':
      return propertiesOf(feature?.parameters ?? {})
        .filter((property) => property.name === name)
        .map(documentProperty)[0];
    case 'field':
    case 'value':
      return field && documentField(field, known.catalogue);
    case 'point':
      return point && documentPoint(point);
    case 'predicate':
      return known.predicates.find((predicate) => predicate.name === name)?.summary;
    case 'list':
      return describeList(name, known);
    case 'script':
      return describeScript(name, known);
    case 'plan':
      return describePlan(name, known);
  }
}

/** The name of a property in settings or in a test. */
export function describeYamlKey(
  text: string,
  offset: number,
  root: JsonSchema,
): (Range & { markdown: string }) | undefined {
  const place = yamlPlaces(text).find(({ isKey, start, end }) => isKey && start <= offset && offset <= end);
  const schema = place && schemaAt(root, place.path).schemas.find(({ description }) => description);
  if (!schema) return undefined;
  const markdown = documentProperty({
    name: place.text,
    schema,
    description: String(schema.description),
    required: false,
  });
  return { ...place, markdown };
}

function describeList(name: string, { lists, analysis }: Vocabulary): string | undefined {
  const list = lists.find((candidate) => candidate.name === name);
  const size = analysis.configuration.tables.get(list?.file ?? '')?.size;
  const entries = size ? `, with ${size} ${size === 1 ? 'entry' : 'entries'}` : '';
  return list && `The address list \`${list.file ?? name}\`${entries}.`;
}

function describeScript(name: string, known: Vocabulary): string | undefined {
  const script = known.analysis.graph.scripts.get(name);
  if (!script) return undefined;
  const points = known.pointsCalling(name).map((point) => `\`${point}\``);
  return paragraphs(
    `\`\`\`featurescript\nfeaturescript ${name}\n\`\`\``,
    commentAbove(script.routine.source, script.name),
    points.length > 0 ? `**Called at** ${points.join(', ')}` : 'No plan calls it.',
  );
}

function describePlan(id: string, { catalogue }: Vocabulary): string {
  const selectors = catalogue.features
    .filter(({ selectsPlans }) => selectsPlans.includes(id))
    .map(({ name }) => `\`${name}\``);
  return paragraphs(
    `The plan ID \`${id}\`.`,
    selectors.length > 0 ? `**Selected by** ${selectors.join(', ')}` : undefined,
  );
}

function commentAbove(source: Source, { start }: Range): string {
  const lines: string[] = [];
  for (let line = source.lineAt(start) - 1; line > 0; line--) {
    const comment = /^\s*\/\/ ?(.*)/.exec(
      source.slice({ start: source.startOfLine(line), end: source.startOfLine(line + 1) }),
    );
    if (!comment) break;
    lines.unshift(comment[1] ?? '');
  }
  return asText(lines.join('\n'));
}
