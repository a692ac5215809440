import { tokenMatcher } from 'chevrotain';
import type { FeatureInfo, FieldInfo } from '../catalogue.ts';
import { PHASES, POINTS } from '../points.ts';
import { type Token, Tokens } from '../syntax/lexer.ts';
import type { Range } from '../syntax/source.ts';
import { completeCondition } from './complete-condition.ts';
import { type Cursor, cursorAt } from './cursor.ts';
import {
  describeType,
  documentFeature,
  documentPoint,
  documentProperty,
  type Property,
  propertiesOf,
} from './documentation.ts';
import { escapeSnippet, fields, keyword, textsFor, value, wordsFor } from './suggestions.ts';
import type { Completion } from './types.ts';
import type { Vocabulary } from './vocabulary.ts';

export interface Offer {
  readonly items: readonly Completion[];
  /** Whether the text is unfinished without one. Only then does a typed space or brace bring up the list. */
  readonly expected?: boolean;
  readonly range?: Range;
}

const NOTHING: Offer = { items: [] };
const BODY = '{\n\t$0\n}';
const DECLARATIONS = [
  keyword('plan', `plan "\${1:::::}" ${BODY}`),
  keyword('featurescript', `featurescript \${1:Name} ${BODY}`),
];
const BLOCKS = PHASES.map((phase) => keyword(phase, `${phase} $1 ${BODY}`, true));
const ELSE = [keyword('else', `else ${BODY}`), keyword('else if', `else if $1 ${BODY}`, true)];
const STATEMENTS = [
  keyword('run', 'run ', true),
  keyword('runcritical', 'runcritical ', true),
  keyword('if', `if $1 ${BODY}`, true),
  keyword('call', 'call ', true),
  keyword('return'),
  keyword('while', `while $1 ${BODY}`, true),
  keyword('do', 'do {\n\t$1\n} while $0'),
];

export function completeScript(text: string, offset: number, known: Vocabulary): Offer {
  const cursor = cursorAt(text, offset);
  if (!cursor) return NOTHING;
  const offer = { file: inFile, plan: inPlan, body: inBody }[cursor.inside](
    cursor,
    known,
    text.slice(cursor.range.start, offset),
  );
  return { range: cursor.range, ...offer };
}

function inFile({ before, inString }: Cursor, known: Vocabulary): Offer {
  if (inString)
    return before.at(-1)?.tokenType === Tokens.Plan ? { items: known.keys().map(value), expected: true } : NOTHING;
  return before.length === 0 ? { items: DECLARATIONS } : NOTHING;
}

function inPlan({ before, inString }: Cursor): Offer {
  const last = before.at(-1);
  if (inString) return NOTHING;
  if (!last) return { items: BLOCKS };
  if (last.tokenType !== Tokens.Comma && !tokenMatcher(last, Tokens.PhaseWord)) return NOTHING;
  const unused = POINTS.filter(({ name }) => !before.some(({ image }) => image === name));
  return {
    items: unused.map((point) => ({ label: point.name, kind: 'point', documentation: documentPoint(point) })),
    expected: true,
  };
}

function inBody(cursor: Cursor, known: Vocabulary, typed: string): Offer {
  const offer = inStatement(cursor, known, typed);
  const mayStartStatement = !cursor.inString && !offer.expected && (cursor.before.length === 0 || cursor.startsLine);
  return mayStartStatement ? { items: [...STATEMENTS, ...(cursor.followsBody ? ELSE : []), ...offer.items] } : offer;
}

function inStatement(cursor: Cursor, known: Vocabulary, typed: string): Offer {
  const [head, name] = cursor.before;
  if (!head) return NOTHING;
  if (head.tokenType === Tokens.If || head.tokenType === Tokens.While) return completeCondition(cursor, known);
  if (tokenMatcher(head, Tokens.RunWord) && name) {
    const feature = known.feature(name.image);
    return feature ? inParameters(feature, cursor, known, typed) : NOTHING;
  }
  if (cursor.inString || name) return NOTHING;
  if (tokenMatcher(head, Tokens.RunWord)) return { items: features(cursor, known), expected: true };
  if (head.tokenType === Tokens.Else) return { items: [keyword('if', `if $1 ${BODY}`, true)] };
  if (head.tokenType !== Tokens.Call) return NOTHING;
  const others = known.scriptNames().filter((script) => script !== cursor.script);
  return { items: others.map((label) => ({ label, kind: 'script' })), expected: true };
}

/** Those that can run at every point of the block; in a named script, at some point from which it is called. */
function features({ points, script, after }: Cursor, known: Vocabulary): Completion[] {
  const here = script ? known.pointsCalling(script) : points.flatMap((name) => known.point(name)?.name ?? []);
  const canRun = ({ points: allowed }: FeatureInfo) =>
    !allowed || here.length === 0 || here[script ? 'some' : 'every']((point) => allowed.includes(point));
  return known.catalogue.features.filter(canRun).map((feature) => {
    const required = after.length > 0 ? [] : propertiesOf(feature.parameters).filter((property) => property.required);
    return {
      label: feature.name,
      kind: 'feature',
      documentation: documentFeature(feature, known.catalogue),
      snippet: required.length > 0 ? [feature.name, ...required.map(parameterSnippet)].join(' ') : undefined,
      continues: required[0] && hasChoices(required[0]),
    };
  });
}

function inParameters(feature: FeatureInfo, cursor: Cursor, known: Vocabulary, typed: string): Offer {
  const parameters = propertiesOf(feature.parameters);
  const given = cursor.before.slice(2);
  if (given.length % 2 === 0) {
    const written = [...given, ...cursor.after].map(({ image }) => image);
    const missing = cursor.inString ? [] : parameters.filter(({ name }) => !written.includes(name));
    const items = missing.map(
      (parameter): Completion => ({
        label: parameter.name,
        kind: 'parameter',
        detail: describeType(parameter),
        documentation: documentProperty(parameter),
        snippet: parameterSnippet(parameter, 0),
        continues: hasChoices(parameter),
      }),
    );
    return { items, expected: !cursor.startsLine && missing.some(({ required }) => required) };
  }
  const schema = parameters.find(({ name }) => name === given.at(-1)?.image)?.schema ?? {};
  if (schema.format === 'template') return cursor.inString ? inTemplate(cursor, known, typed) : NOTHING;
  const field = namedField(parameters, [...given, ...cursor.after], known);
  const texts = textsFor(schema, known, field);
  return { items: cursor.inString ? texts : [...texts.map(quoted), ...wordsFor(schema, field)], expected: true };
}

function inTemplate({ range }: Cursor, known: Vocabulary, typed: string): Offer {
  const name = /\{(\w*)$/.exec(typed.replaceAll('{{', '  '))?.[1];
  const end = range.start + typed.length;
  return name === undefined
    ? NOTHING
    : { items: fields(known), expected: true, range: { start: end - name.length, end } };
}

function namedField(
  parameters: readonly Property[],
  tokens: readonly Token[],
  known: Vocabulary,
): FieldInfo | undefined {
  const name = parameters.find(({ schema }) => schema.format === 'field-name')?.name;
  return known.field(tokens[tokens.findIndex(({ image }) => image === name) + 1]?.image.slice(1, -1) ?? '');
}

function quoted(item: Completion): Completion {
  const label = JSON.stringify(item.label);
  return { ...item, label, snippet: escapeSnippet(label) };
}

function hasChoices({ schema }: Property): boolean {
  return Boolean(schema.enum || schema.type === 'boolean' || (schema.format && schema.format !== 'template'));
}

function parameterSnippet({ name, schema }: Property, index: number): string {
  return schema.type === 'string' ? `${name} "$${index + 1}"` : `${name} $${index + 1}`;
}
