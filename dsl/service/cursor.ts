import { tokenMatcher } from 'chevrotain';
import { rangeOf, type Token, Tokens, tokenize } from '../syntax/lexer.ts';
import type { Range } from '../syntax/source.ts';

/** What surrounds a place in a script. It comes from tokens alone, so it holds in text that does not parse. */
export interface Cursor {
  readonly inside: 'file' | 'plan' | 'body';
  /** The enclosing named script. */
  readonly script?: string;
  /** The points of the enclosing block, as they are spelt. */
  readonly points: readonly string[];
  /** The statement or header so far, without the word or string being typed. */
  readonly before: readonly Token[];
  /** What the statement holds after the cursor. */
  readonly after: readonly Token[];
  readonly followsBody: boolean;
  readonly startsLine: boolean;
  /** The word being typed, or the inside of the string. */
  readonly range: Range;
  readonly inString: boolean;
}

const BOUNDARIES = [
  ...[Tokens.OpenBrace, Tokens.CloseBrace, Tokens.RunWord, Tokens.Call, Tokens.Return],
  ...[Tokens.If, Tokens.Else, Tokens.While, Tokens.Do],
];

const isBoundary = (token: Token) => BOUNDARIES.some((type) => tokenMatcher(token, type));

/** Nothing inside a comment. */
export function cursorAt(text: string, offset: number): Cursor | undefined {
  const { tokens, comments } = tokenize(text);
  if (comments.some((comment) => holds(comment, offset, comment.image.endsWith('*/')))) return undefined;
  const string = tokens.find((token) => tokenMatcher(token, Tokens.Text) && holds(token, offset, isClosed(token)));
  const current = string ?? tokens.find((token) => tokenMatcher(token, Tokens.AnyWord) && holds(token, offset, false));
  const start = current?.startOffset ?? offset;
  const earlier = tokens.filter((token) => token.startOffset < start);
  const later = tokens.slice(earlier.length + (current ? 1 : 0));
  const { headers, statement } = readStructure(earlier);
  const [declaration = [], block = []] = headers;
  const isPlan = declaration[0]?.tokenType === Tokens.Plan;
  const next = later.findIndex(isBoundary);
  return {
    inside: headers.length === 0 ? 'file' : isPlan && headers.length === 1 ? 'plan' : 'body',
    script: isPlan ? undefined : declaration[1]?.image,
    points: isPlan ? block.filter(({ tokenType }) => tokenType === Tokens.Word).map(({ image }) => image) : [],
    before: statement,
    after: next < 0 ? later : later.slice(0, next),
    followsBody: earlier.at(-1)?.tokenType === Tokens.CloseBrace,
    startsLine: /(^|[\r\n])\s*$/.test(text.slice(earlier.at(-1)?.startOffset ?? 0, start)),
    range: string ? insideOf(string, offset) : current ? rangeOf(current) : { start: offset, end: offset },
    inString: string !== undefined,
  };
}

/** The header of each open brace, outermost first, and the tokens of the statement that is not yet finished. */
function readStructure(tokens: readonly Token[]): { headers: Token[][]; statement: Token[] } {
  let headers: Token[][] = [];
  let statement: Token[] = [];
  for (const token of tokens) {
    if (token.tokenType === Tokens.OpenBrace) {
      const opener = statement.at(-2)?.tokenType;
      // A declaration starts afresh, whatever was left open above it.
      if (opener === Tokens.Plan || opener === Tokens.Featurescript) headers = [statement.slice(-2)];
      else headers.push(statement);
      statement = [];
    } else if (token.tokenType === Tokens.CloseBrace) {
      headers.pop();
      statement = [];
    } else if (isBoundary(token)) statement = [token];
    else statement.push(token);
  }
  return { headers, statement };
}

function isClosed(string: Token): boolean {
  return string.tokenType !== Tokens.Unclosed;
}

/** The place just past a token counts as in it, unless a closing mark ends the token. */
function holds(token: Token, offset: number, closed: boolean): boolean {
  const { start, end } = rangeOf(token);
  return start < offset && (offset < end || (offset === end && !closed));
}

function insideOf(string: Token, offset: number): Range {
  return { start: string.startOffset + 1, end: isClosed(string) ? rangeOf(string).end - 1 : offset };
}
