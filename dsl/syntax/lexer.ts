import { createToken, type IToken, type ITokenConfig, Lexer, type TokenType } from 'chevrotain';
import type { Range } from './source.ts';

export type Token = IToken;

const category = (name: string, label: string, ...categories: TokenType[]) =>
  createToken({ name, label, pattern: Lexer.NA, categories });

const AnyWord = category('AnyWord', 'a name');
/** Any word but those that start a statement. */
const Name = category('Name', 'a name', AnyWord);
const Operator = category('Operator', 'a comparison');
const PhaseWord = category('PhaseWord', '"before", "at" or "after"');
const RunWord = category('RunWord', '"run"');
const Truth = category('Truth', 'true or false');
const Text = category('Text', 'text in double quotes');
const And = category('And', '"and"');
const Or = category('Or', '"or"');
const Not = category('Not', '"not"');
/** Written in the way of another language. It is reported, and then read as what it must mean. */
const Foreign = category('Foreign', 'a symbol');

const lexed: TokenType[] = [];

function token(name: string, pattern: RegExp | string, options: Partial<ITokenConfig> = {}): TokenType {
  const label = typeof pattern === 'string' ? `"${pattern}"` : name;
  const type = createToken({ name, pattern, label, line_breaks: false, ...options });
  lexed.push(type);
  return type;
}

const keywords = new Map<string, TokenType>();

function keyword(word: string, ...categories: TokenType[]): TokenType {
  const type = category(`Keyword_${word}`, `"${word}"`, ...categories);
  keywords.set(word, type);
  return type;
}

const Word = createToken({ name: 'Word', pattern: /\w[\w-]*/, categories: Name });

token('Space', /[ \t\r\n\f\v\u00A0\u2000-\u200B\u2028\u2029\u202F\u3000\uFEFF]+/, { group: Lexer.SKIPPED });
for (const word of ['run', 'runcritical']) keyword(word, RunWord, AnyWord);
for (const word of ['before', 'at', 'after']) keyword(word, PhaseWord, Name);
for (const word of ['true', 'false']) keyword(word, Truth, Name);
for (const word of ['startsWith', 'endsWith']) keyword(word, Operator, Name);
keyword('and', And, Name);
keyword('or', Or, Name);
keyword('not', Not, Name);

/** The kinds of token. Test a token against one with Chevrotain's `tokenMatcher`, since some are categories. */
export const Tokens = {
  ...{ AnyWord, Name, Operator, PhaseWord, RunWord, Truth, Text, And, Or, Not, Foreign, Word },
  If: keyword('if', AnyWord),
  Else: keyword('else', AnyWord),
  While: keyword('while', AnyWord),
  Do: keyword('do', AnyWord),
  Call: keyword('call', AnyWord),
  Return: keyword('return', AnyWord),
  Featurescript: keyword('featurescript', Name),
  Plan: keyword('plan', Name),
  In: keyword('in', Name),
  List: keyword('list', Name),
  LineComment: token('LineComment', /\/\/[^\r\n]*/, { group: 'comments' }),
  BlockComment: token('BlockComment', /\/\*[\s\S]*?(?:\*\/|$)/, { group: 'comments' }),
  HashComment: token('HashComment', /#[^\r\n]*/, { group: 'foreign' }),
  Semicolon: token('Semicolon', ';', { group: 'foreign' }),
  Quoted: token('Quoted', /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/, { categories: Text }),
  Misquoted: token('Misquoted', /["“”„][^"“”\r\n]*["“”]|['‘’][^'‘’\r\n]*['‘’]/, { categories: [Text, Foreign] }),
  Unclosed: token('Unclosed', /["“”„][^\r\n]*/, { categories: [Text, Foreign] }),
  Numeral: token('Numeral', /[-+]?\d+(?:\.\d+)?/, { label: 'a number', longer_alt: Word }),
  OpenBrace: token('OpenBrace', '{'),
  CloseBrace: token('CloseBrace', '}'),
  OpenParen: token('OpenParen', '('),
  CloseParen: token('CloseParen', ')'),
  Dot: token('Dot', '.'),
  Comma: token('Comma', ','),
  ForeignOperator: token('ForeignOperator', /[=!]==|<>|=(?!=)/, { categories: [Operator, Foreign] }),
  Relation: token('Relation', /[=!]=|[<>]=?/, { categories: Operator }),
  ForeignAnd: token('ForeignAnd', /&&?/, { categories: [And, Foreign] }),
  ForeignOr: token('ForeignOr', /\|\|?/, { categories: [Or, Foreign] }),
  ForeignNot: token('ForeignNot', '!', { categories: [Not, Foreign] }),
  /** Characters that no token starts with. */
  Stray: category('Stray', 'a stray character'),
} as const;

export const VOCABULARY = [...new Set([...lexed, ...keywords.values(), ...Object.values(Tokens)])];

const lexer = new Lexer([...lexed, ...VOCABULARY.filter((type) => !lexed.includes(type))], {
  positionTracking: 'onlyOffset',
  skipValidations: true,
});

export interface Lexed {
  readonly tokens: Token[];
  readonly comments: Token[];
  /** Semicolons and `#` comments, which the parser never sees. */
  readonly foreign: Token[];
}

export function tokenize(text: string): Lexed {
  const { tokens, groups, errors } = lexer.tokenize(text);
  // One look-up a word is quicker than trying each keyword's pattern in turn.
  for (const word of tokens) {
    const type = word.tokenType === Word && keywords.get(word.image);
    if (!type) continue;
    word.tokenType = type;
    word.tokenTypeIdx = type.tokenTypeIdx as number;
  }
  for (const { offset, length } of errors) {
    const image = text.slice(offset, offset + length);
    tokens.push({
      image,
      startOffset: offset,
      tokenType: Tokens.Stray,
      tokenTypeIdx: Tokens.Stray.tokenTypeIdx as number,
    });
  }
  if (errors.length > 0) tokens.sort((a, b) => a.startOffset - b.startOffset);
  return { tokens, comments: groups.comments ?? [], foreign: groups.foreign ?? [] };
}

export function rangeOf({ startOffset, image }: Token): Range {
  return { start: startOffset, end: startOffset + image.length };
}
