import type { JsonSchema } from '../catalogue.ts';
import type { CheckedSection } from '../check/check-section.ts';
import { parseSelectionKey } from '../selection-key.ts';
import type { Body, Condition, Literal, Path, RunStatement, ScriptFile } from '../syntax/ast.ts';
import type { Range } from '../syntax/source.ts';
import { parseTemplate } from '../template.ts';
import { schemaAt } from './complete-yaml.ts';
import { propertiesOf } from './documentation.ts';
import { statementsOf } from './syntax-walk.ts';
import type { Vocabulary } from './vocabulary.ts';
import { yamlPlaces } from './yaml-places.ts';

/** A place where a file names something. */
export interface Mention extends Range {
  readonly kind: 'feature' | 'parameter' | 'field' | 'value' | 'predicate' | 'list' | 'script' | 'point' | 'plan';
  /** As it was declared, whichever alias or case is written here. For a plan, its ID. */
  readonly name: string;
  /** The feature of a parameter, or the field of a value. */
  readonly owner?: string;
  readonly declares?: boolean;
}

const insideQuotes = ({ start, end }: Range): Range => ({ start: start + 1, end: end - 1 });

class Collector {
  readonly mentions: Mention[] = [];

  constructor(
    private readonly text: string,
    private readonly known: Vocabulary,
  ) {}

  /** Does nothing for a name that did not resolve. */
  add(kind: Mention['kind'], name: string | undefined, { start, end }: Range, more?: Partial<Mention>): void {
    if (name) this.mentions.push({ kind, name, start, end, ...more });
  }

  key(range: Range, declares: boolean): void {
    const key = parseSelectionKey(this.text.slice(range.start, range.end));
    if (!key) return;
    const start = range.start + `${key.platform}:${key.network}:${key.sessionType}:`.length;
    this.add('plan', key.planId, { start, end: start + key.planId.length }, { declares });
  }

  /** A value that a schema's `format` ties to the project. */
  formatted(format: unknown, range: Range): void {
    const text = this.text.slice(range.start, range.end);
    if (format === 'field-name') this.add('field', this.known.field(text)?.name, range);
    if (format === 'list-name') this.add('list', text, range);
    if (format === 'plan-id') this.add('plan', text, range);
    for (const part of format === 'template' ? parseTemplate(text) : []) {
      if (!('field' in part)) continue;
      const start = range.start + part.offset;
      this.formatted('field-name', { start, end: start + part.field.length });
    }
  }

  body(body: Body): void {
    for (const statement of statementsOf(body)) {
      if ('feature' in statement) this.run(statement);
      else if (statement.kind === 'call') this.add('script', statement.script.text, statement.script);
      else if (statement.kind === 'if') for (const { condition } of statement.branches) this.condition(condition);
      else if (statement.kind !== 'return') this.condition(statement.condition);
    }
  }

  private run(statement: RunStatement): void {
    const feature = this.known.feature(statement.feature.text);
    if (!feature) return;
    this.add('feature', feature.name, statement.feature);
    for (const { name, value } of statement.parameters) {
      const parameter = propertiesOf(feature.parameters).find((candidate) => candidate.name === name.text);
      this.add('parameter', parameter?.name, name, { owner: feature.name });
      if (typeof value.value === 'string') this.formatted(parameter?.schema.format, insideQuotes(value));
    }
  }

  private condition(condition: Condition | Literal): void {
    if ('operands' in condition) for (const operand of condition.operands) this.condition(operand);
    if ('operand' in condition) this.condition(condition.operand);
    if ('left' in condition) this.path(condition.left);
    if ('right' in condition) this.condition(condition.right);
    if ('list' in condition) this.add('list', condition.list.value, insideQuotes(condition.list));
    if (condition.kind === 'path') this.path(condition);
  }

  private path(path: Path): void {
    const [root, name, member] = path.parts;
    if (root.text !== 'session') this.add('predicate', path.parts.map(({ text }) => text).join('.'), path);
    else if (name) {
      const field = this.known.field(name.text);
      this.add('field', field?.name, name);
      if (member && field?.values?.includes(member.text)) this.add('value', member.text, member, { owner: field.name });
    }
  }
}

export function mentionsInScript(sections: readonly CheckedSection[], known: Vocabulary): Mention[] {
  let next = 0;
  return sections.flatMap(({ syntax }) => {
    const offset = next;
    next += syntax.source.text.length;
    return mentionsInSection(syntax, known).map((each) => ({
      ...each,
      start: offset + each.start,
      end: offset + each.end,
    }));
  });
}

function mentionsInSection({ source, declarations }: ScriptFile, known: Vocabulary): Mention[] {
  const found = new Collector(source.text, known);
  for (const declaration of declarations) {
    if (declaration.kind === 'script') {
      found.add('script', declaration.name.text, declaration.name, { declares: true });
      found.body(declaration.body);
      continue;
    }
    found.key(insideQuotes(declaration.key), true);
    for (const { points, body } of declaration.blocks) {
      for (const point of points) found.add('point', known.point(point.text)?.name, point);
      found.body(body);
    }
  }
  return found.mentions;
}

/** In settings or tests. */
export function mentionsInYaml(text: string, schema: JsonSchema, known: Vocabulary): Mention[] {
  const found = new Collector(text, known);
  for (const place of yamlPlaces(text)) {
    const { path, isKey } = place;
    const [grandparent, parent, last] = [path.at(-3), path.at(-2), path.at(-1)];
    if (!isKey) {
      found.formatted(schemaAt(schema, path).format(), place);
      if (parent === 'ran' || parent === 'notRan') found.add('feature', known.feature(place.text)?.name, place);
      if (parent === 'expect' && last === 'plan') found.add('plan', place.text, place);
    } else if (parent === 'fields' && (grandparent === undefined || grandparent === 'expect')) {
      found.add('field', known.field(place.text)?.name, place, { declares: grandparent === undefined });
    } else if (parent === 'settings' || (parent === 'lists' && path.length === 2)) found.key(place, false);
    else if (grandparent === 'settings')
      found.add('feature', known.feature(place.text)?.name, place, { declares: path.length === 3 });
    else if (path[0] === 'lists' ? path.length === 3 : parent === 'lists') found.add('list', place.text, place);
    else {
      for (const { propertyNames } of schemaAt(schema, path.slice(0, -1)).schemas) {
        found.formatted((propertyNames as JsonSchema | undefined)?.format, place);
      }
    }
  }
  return found.mentions;
}
