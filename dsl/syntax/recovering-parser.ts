import { EmbeddedActionsParser, EOF, isRecognitionException, tokenMatcher } from 'chevrotain';
import { MAX_NESTING, MAX_SYNTAX_ERRORS } from '../limits.ts';
import { PHASES } from '../points.ts';
import { nearest } from '../text/nearest.ts';
import { EXPECTATIONS, quote } from './expectations.ts';
import { rangeOf, type Token, Tokens, VOCABULARY } from './lexer.ts';
import { Reporter } from './reporter.ts';
import { type Range, Source } from './source.ts';

/** Ends the reading of a declaration that has passed a limit. */
export class Abandoned extends Error {}

const HEADING_STARTS = new Set(['}', 'if', 'else', 'while', 'do', ...PHASES]);
const MAX_HEADING_TOKENS = 500;

/**
 * Error recovery for the grammar, which reads one declaration at a time. Chevrotain's own recovery guesses token by
 * token and reports one mistake several times. This one skips to the next statement, and where braces do not pair
 * up it goes by the indentation to tell which one is missing.
 */
export abstract class RecoveringParser extends EmbeddedActionsParser {
  protected report = new Reporter(new Source('', ''));
  /** Opening braces less closing ones, among those that are not yet accounted for. */
  private surplus = 0;
  private depth = 0;
  private lastBlamed: Token | undefined;

  constructor() {
    super(VOCABULARY, { maxLookahead: 1, skipValidations: true, errorMessageProvider: EXPECTATIONS });
  }

  protected begin(tokens: Token[], surplus: number, report: Reporter): void {
    this.input = tokens;
    this.report = report;
    this.surplus = surplus;
    this.depth = 0;
    this.lastBlamed = undefined;
  }

  protected sees(type: Token['tokenType'], ahead = 1): boolean {
    return tokenMatcher(this.LA(ahead), type);
  }

  /** Where the last token that was read ends. */
  protected get offset(): number {
    const { startOffset, image } = this.LA(0);
    return startOffset + image.length;
  }

  protected nested<Node>(parse: () => Node): Node {
    if (this.RECORDING_PHASE) return parse();
    if (this.depth >= MAX_NESTING) {
      this.report.error(this.rangeAhead(), 'too-deep', `this is nested more than ${MAX_NESTING} levels deep`);
      throw new Abandoned();
    }
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  /** Reports a syntax error in `parse`, and skips to where `resumes` holds. */
  protected attempt<Node>(parse: () => Node, resumes: () => boolean, keywords?: readonly string[]): Node | undefined {
    const first = this.LA(1);
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof Error && isRecognitionException(error))) throw error;
      this.expected(error.message, this.LA(1) === first ? keywords : undefined);
      while (!this.sees(EOF) && !resumes()) this.SKIP_TOKEN();
      return undefined;
    }
  }

  /** Items between braces. `starts` recognises an item, and `outside` what can only follow the closing brace. */
  protected braced<Item>(
    item: () => Item,
    { starts, outside, keywords }: { starts(): boolean; outside(): boolean; keywords: readonly string[] },
  ): Item[] {
    const items: Item[] = [];
    if (this.RECORDING_PHASE) {
      this.CONSUME(Tokens.OpenBrace);
      this.MANY(item);
      this.CONSUME(Tokens.CloseBrace);
      return items;
    }
    const resumes = () => starts() || this.sees(Tokens.CloseBrace) || this.sees(Tokens.OpenBrace);
    if (!this.open(resumes)) return items;
    const opening = this.surplus === 0 ? this.LA(0) : this.startOfHeading();
    while (!this.closes(opening, outside)) {
      const first = this.LA(1);
      const parsed = this.attempt(item, resumes, keywords);
      if (parsed) items.push(parsed);
      else if (this.sees(Tokens.OpenBrace)) this.skipBody();
      else if (this.LA(1) === first) this.SKIP_TOKEN();
    }
    return items;
  }

  protected expected(what: string, keywords: readonly string[] = []): void {
    const found = this.LA(1);
    if (found === this.lastBlamed) return;
    this.lastBlamed = found;
    const { report } = this;
    if (report.diagnostics.length >= MAX_SYNTAX_ERRORS) throw new Abandoned();
    const meant = this.sees(Tokens.Name) ? nearest(found.image, keywords) : undefined;
    if (meant) {
      const message = `expected ${what} but found ${quote(found)}; did you mean "${meant}"?`;
      report.error(rangeOf(found), 'syntax', message, report.replace(rangeOf(found), meant));
    } else if (this.sees(EOF) || (keywords.length === 0 && this.startsLine() && !this.sees(Tokens.Stray))) {
      // What is missing belongs to the line before, not to the innocent one that follows.
      report.error(rangeOf(this.LA(0)), 'syntax', `expected ${what} after ${quote(this.LA(0))}`);
    } else {
      report.error(rangeOf(found), 'syntax', `expected ${what} but found ${quote(found)}`);
    }
  }

  protected startsLine(): boolean {
    return this.LA(0).tokenType !== EOF && this.report.source.indentationAt(this.LA(1).startOffset).startsLine;
  }

  /** Whether the word after the next is indented as if a brace stood between them, as `if` may be after `else`. */
  protected lacksOpeningBrace(): boolean {
    return this.surplus < 0 && this.indentationOf(this.LA(2)) > this.indentationOf(this.LA(1));
  }

  /** Whether the next word is indented as if a brace stood before it, as `else` may be. */
  protected lacksClosingBrace(): boolean {
    return this.surplus > 0 && this.indentationOf(this.LA(1)) < this.indentationOf(this.LA(0));
  }

  /** The first token of the lines that lead up to a brace, for a long condition goes on further indented. */
  private startOfHeading(): Token {
    const { source } = this.report;
    for (let back = 0; ; back--) {
      const token = this.LA(back);
      const isFirst = HEADING_STARTS.has(token.image) && source.indentationAt(token.startOffset).startsLine;
      if (isFirst || back === -MAX_HEADING_TOKENS || this.LA(back - 1).tokenType === EOF) return token;
    }
  }

  /** False if there is no body at all. */
  private open(resumes: () => boolean): boolean {
    if (!this.sees(Tokens.OpenBrace)) {
      if (this.surplus < 0 && resumes() && this.LA(1) !== this.lastBlamed) {
        const fix = this.report.insert(this.offset, ' {', 'Insert "{"');
        this.report.error(rangeOf(this.LA(0)), 'missing-brace', `expected "{" after ${quote(this.LA(0))}`, fix);
      } else this.expected('"{"');
      while (!this.sees(EOF) && !resumes()) this.SKIP_TOKEN();
    }
    if (this.sees(Tokens.OpenBrace)) this.SKIP_TOKEN();
    else if (this.surplus < 0) this.surplus++;
    else return false;
    return true;
  }

  private closes(opening: Token, outside: () => boolean): boolean {
    if (this.sees(EOF) || (this.surplus > 0 && (outside() || this.dedents(opening)))) {
      const { source } = this.report;
      const indentation = ' '.repeat(this.indentationOf(opening));
      const message = `expected "}" to close the body that starts on line ${source.lineAt(opening.startOffset)}`;
      const fix = this.report.insert(this.offset, `\n${indentation}}`, 'Insert "}"');
      if (this.surplus-- > 0) this.report.error(rangeOf(this.LA(0)), 'missing-brace', message, fix);
      return true;
    }
    if (!this.sees(Tokens.CloseBrace)) return false;
    const stray = this.surplus < 0 && this.startsLine() && this.indentationAgainst(opening) > 0;
    if (stray) this.strayBrace();
    this.SKIP_TOKEN();
    return !stray || this.closes(opening, outside);
  }

  protected strayBrace(): void {
    const range = this.rangeAhead();
    this.surplus++;
    this.report.error(range, 'stray-brace', 'this "}" closes nothing', this.report.replace(range, '', 'Remove "}"'));
  }

  /** Whether the next line is indented as if the body that `opening` starts were over. */
  private dedents(opening: Token): boolean {
    if (!this.startsLine()) return false;
    const difference = this.indentationAgainst(opening);
    if (this.sees(Tokens.CloseBrace)) return difference < 0;
    // In a script that is not indented at all, staying level says nothing.
    return difference < 0 || (difference === 0 && this.indentationOf(this.LA(0)) + this.indentationOf(opening) > 0);
  }

  private indentationAgainst(opening: Token): number {
    return this.indentationOf(this.LA(1)) - this.indentationOf(opening);
  }

  private indentationOf({ startOffset }: Token): number {
    return this.report.source.indentationAt(startOffset).width;
  }

  /** Skips the body of something that could not be read, and any `else` that follows it. */
  private skipBody(): void {
    let open = 0;
    do {
      if (this.sees(Tokens.OpenBrace)) open++;
      else if (this.sees(Tokens.CloseBrace)) open--;
      this.SKIP_TOKEN();
    } while (open > 0 && !this.sees(EOF));
    if (this.sees(Tokens.Else)) this.lastBlamed = this.LA(1);
  }

  private rangeAhead(): Range {
    return rangeOf(this.LA(this.sees(EOF) ? 0 : 1));
  }
}
