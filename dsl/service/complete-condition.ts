import { tokenMatcher } from 'chevrotain';
import type { FieldInfo } from '../catalogue.ts';
import { type Token, Tokens } from '../syntax/lexer.ts';
import type { Offer } from './complete-script.ts';
import type { Cursor } from './cursor.ts';
import { fields, keyword, lists, value } from './suggestions.ts';
import type { Completion } from './types.ts';
import type { Vocabulary } from './vocabulary.ts';

const OPENERS = [Tokens.If, Tokens.While, Tokens.And, Tokens.Or, Tokens.Not, Tokens.OpenParen];
const SESSION = keyword('session', 'session.', true);
const JUNCTIONS = [keyword('and', 'and ', true), keyword('or', 'or ', true)];
const EQUALITY = [keyword('==', '== ', true), keyword('!=', '!= ', true)];
const OPERATORS = {
  boolean: JUNCTIONS,
  enum: EQUALITY,
  number: [...EQUALITY, ...['<', '<=', '>', '>='].map((operator) => keyword(operator, `${operator} `))],
  string: [
    keyword('in list', 'in list "$1"', true),
    keyword('startsWith', 'startsWith "$1"'),
    keyword('endsWith', 'endsWith "$1"'),
    ...EQUALITY,
  ],
  object: [],
};

export function completeCondition({ before, inString }: Cursor, known: Vocabulary): Offer {
  const last = before.at(-1) as Token;
  const expect = (items: readonly Completion[]) => ({ items, expected: true });
  const inQuotes = (items: readonly Completion[]) =>
    inString ? items : items.map((item) => ({ ...item, label: `"${item.label}"` }));

  if (last.tokenType === Tokens.List && before.at(-2)?.tokenType === Tokens.In) return expect(inQuotes(lists(known)));
  if (tokenMatcher(last, Tokens.Operator)) {
    const field = fieldAt(pathEnding(before.slice(0, -1)), known);
    const choices =
      field?.type === 'boolean' && !inString ? [true, false].map(value) : inQuotes((field?.values ?? []).map(value));
    return { items: inString ? choices : [...choices, SESSION], expected: choices.length > 0 };
  }
  if (inString) return { items: [] };
  if (last.tokenType === Tokens.Dot) return expect(members(pathEnding(before.slice(0, -1)), known));
  if (last.tokenType === Tokens.In) return expect([keyword('list', 'list "$1"', true)]);
  if (OPENERS.some((type) => tokenMatcher(last, type)))
    return expect([SESSION, ...members([], known), keyword('not', 'not ', true)]);
  const path = pathEnding(before);
  const isRightSide = tokenMatcher(before.at(-2 * path.length) ?? last, Tokens.Operator);
  const field = isRightSide ? undefined : fieldAt(path, known);
  return { items: field ? OPERATORS[field.type] : JUNCTIONS };
}

/** The names joined by dots with which the tokens end. */
function pathEnding(tokens: readonly Token[]): string[] {
  const last = tokens.at(-1);
  if (!last || !tokenMatcher(last, Tokens.AnyWord)) return [];
  return tokens.at(-2)?.tokenType === Tokens.Dot ? [...pathEnding(tokens.slice(0, -2)), last.image] : [last.image];
}

function fieldAt([root, name = '', member]: readonly string[], known: Vocabulary): FieldInfo | undefined {
  return root === 'session' && member === undefined ? known.field(name) : undefined;
}

function members(path: readonly string[], known: Vocabulary): Completion[] {
  if (path[0] === 'session') return path.length === 1 ? fields(known) : (fieldAt(path, known)?.values ?? []).map(value);
  const prefix = path.map((part) => `${part}.`).join('');
  const next = new Map<string, Completion>();
  for (const { name, summary } of known.predicates.filter((predicate) => predicate.name.startsWith(prefix))) {
    const [label = '', deeper] = name.slice(prefix.length).split('.');
    next.set(label, deeper ? keyword(label, `${label}.`, true) : { label, kind: 'field', documentation: summary });
  }
  return [...next.values()];
}
