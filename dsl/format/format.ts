import { tokenMatcher } from 'chevrotain';
import type { Diagnostic } from '../diagnostic.ts';
import { rangeOf, type Token, Tokens, tokenize } from '../syntax/lexer.ts';
import { parseScript } from '../syntax/parse.ts';
import { Layout } from './layout.ts';

const INDENT = '    ';
const WIDTH = 120;

/**
 * Changes only the white space between tokens, so no comment and no meaning can be lost. Keeps the kind of line
 * break. A script with syntax errors comes back as it is, with those errors.
 */
export function formatScript(text: string, file = ''): { text: string; diagnostics: readonly Diagnostic[] } {
  const { declarations, diagnostics } = parseScript(file, text);
  if (diagnostics.length > 0) return { text, diagnostics };
  const { tokens, comments } = tokenize(text);
  const all = [...tokens, ...comments].sort((a, b) => a.startOffset - b.startOffset);
  const lines = new Printer(text, all, new Layout(declarations)).print();
  const lineBreak = /^[^\n]*\r\n/.test(text) ? '\r\n' : '\n';
  return { text: lines.map((line) => line + lineBreak).join(''), diagnostics };
}

class Printer {
  private readonly lines: string[] = [];
  private line = '';
  private depth = 0;
  private index = 0;
  /** The last token that was not a comment. */
  private code: Token | undefined;
  /** Tokens before this offset stay on the current line. */
  private joinedUntil = 0;
  private afterDeclaration = false;
  private afterOpening = false;
  private afterComment = false;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly Token[],
    private readonly layout: Layout,
  ) {}

  print(): string[] {
    for (const [index, token] of this.tokens.entries()) {
      this.index = index;
      if (isComment(token)) this.comment(token);
      else this.token(token);
    }
    return this.line ? [...this.lines, this.line] : this.lines;
  }

  private token(token: Token): void {
    const { startOffset, tokenType } = token;
    const { layout } = this;
    if (tokenType === Tokens.CloseBrace) this.depth--;
    const isEmptyBody = tokenType === Tokens.CloseBrace && this.previous?.tokenType === Tokens.OpenBrace;
    if (startOffset < this.joinedUntil || isEmptyBody) this.line += this.gapBefore(this.index);
    else if (tokenType === Tokens.CloseBrace) this.startLine(this.depth, false);
    else if (layout.lineStarts.has(startOffset)) this.startLine(this.depth, this.wantsBlankLine());
    else if (this.afterComment || this.overflows()) this.startLine(this.continuedDepth(token), false);
    else this.line += this.gapBefore(this.index);

    const block = layout.shortBlocks.get(startOffset);
    if (block && this.fits(({ startOffset }) => startOffset >= block.end, true)) this.joinedUntil = block.end;
    this.line += token.image;
    this.afterOpening = tokenType === Tokens.OpenBrace;
    if (this.afterOpening) this.depth++;
    this.afterDeclaration = layout.paragraphEnds.has(rangeOf(token).end);
    this.afterComment = false;
    this.code = token;
  }

  private comment(comment: Token): void {
    const isTrailing = this.previous !== undefined && this.lineBreaksBefore() === 0;
    if (isTrailing) this.line += ' ';
    else {
      let next = this.index;
      while (isComment(this.tokens[next])) next++;
      this.startLine(this.continuedDepth(this.tokens[next]), this.wantsBlankLine());
      this.afterDeclaration = this.afterOpening = false;
    }
    const [first, ...rest] = comment.image.split(/\r\n?|\n/).map((line) => line.trimEnd());
    const isStarred = rest.every((line) => line.trimStart().startsWith('*'));
    this.line += first;
    for (const line of rest) {
      this.lines.push(this.line);
      this.line = isStarred ? `${INDENT.repeat(this.depth)} ${line.trimStart()}` : line;
    }
    this.afterComment ||= !isTrailing || comment.tokenType === Tokens.LineComment;
  }

  private startLine(depth: number, afterBlank: boolean): void {
    if (this.line) this.lines.push(this.line, ...(afterBlank ? [''] : []));
    this.line = INDENT.repeat(depth);
  }

  /** The rest of a statement is indented twice, to set it off from a body. */
  private continuedDepth(token: Token | undefined): number {
    const startsAfresh =
      !token || this.layout.lineStarts.has(token.startOffset) || isBrace(token) || isBrace(this.code);
    return startsAfresh ? this.depth : this.depth + 2;
  }

  private wantsBlankLine(): boolean {
    return this.afterDeclaration || (this.lineBreaksBefore() > 1 && !this.afterOpening);
  }

  /** Whether the line may be broken here, and would be too long by the next place where it may. */
  private overflows(): boolean {
    const mayBreakAt = (token: Token, index: number) =>
      this.layout.wraps.has(token.startOffset) ||
      (isConnective(token) && this.tokens[index - 1]?.tokenType !== Tokens.Dot);
    const ends = (token: Token, index: number) =>
      mayBreakAt(token, index) ||
      this.layout.lineStarts.has(token.startOffset) ||
      token.tokenType === Tokens.CloseBrace;
    return mayBreakAt(this.tokens[this.index] as Token, this.index) && !this.fits(ends, false);
  }

  private fits(ends: (token: Token, index: number) => boolean, wholeLine: boolean): boolean {
    let width = this.line.length - Number(wholeLine);
    for (let index = this.index; width <= WIDTH; index++) {
      const token = this.tokens[index];
      if (!token || (index > this.index && ends(token, index))) return true;
      if (isComment(token)) return !wholeLine;
      width += (index === this.index ? 1 : this.gapBefore(index).length) + token.image.length;
    }
    return false;
  }

  private gapBefore(index: number): string {
    const before = this.tokens[index - 1];
    const after = this.tokens[index]?.tokenType;
    if (before?.tokenType === Tokens.OpenParen || before?.tokenType === Tokens.Dot) return '';
    // `1 . 2` is three tokens, but `1.2` would be one.
    if (after === Tokens.Dot) return before?.tokenType === Tokens.Numeral ? ' ' : '';
    return after === Tokens.CloseParen || after === Tokens.Comma ? '' : ' ';
  }

  private get previous(): Token | undefined {
    return this.tokens[this.index - 1];
  }

  private lineBreaksBefore(): number {
    const from = this.previous ? rangeOf(this.previous).end : 0;
    return this.text.slice(from, this.tokens[this.index]?.startOffset).match(/\r\n?|\n/g)?.length ?? 0;
  }
}

function isComment(token: Token | undefined): boolean {
  return token?.tokenType === Tokens.LineComment || token?.tokenType === Tokens.BlockComment;
}

function isBrace(token: Token | undefined): boolean {
  return token?.tokenType === Tokens.OpenBrace || token?.tokenType === Tokens.CloseBrace;
}

function isConnective(token: Token): boolean {
  return tokenMatcher(token, Tokens.And) || tokenMatcher(token, Tokens.Or);
}
