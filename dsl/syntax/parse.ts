import { tokenMatcher } from 'chevrotain';
import { compareLocations } from '../diagnostic.ts';
import { MAX_SCRIPT_CHARACTERS, MAX_SYNTAX_ERRORS } from '../limits.ts';
import type { Declaration, ScriptFile } from './ast.ts';
import { reportForeign } from './foreign.ts';
import { Grammar } from './grammar.ts';
import { rangeOf, type Token, Tokens, tokenize } from './lexer.ts';
import { Reporter } from './reporter.ts';
import { Source } from './source.ts';

let grammar: Grammar | undefined;

/** Never throws: what cannot be read is left out of the tree and reported. */
export function parseScript(file: string, text: string, firstLine = 1, maxErrors = MAX_SYNTAX_ERRORS): ScriptFile {
  const report = new Reporter(new Source(file, text, firstLine));
  const { source, diagnostics } = report;
  const declarations: Declaration[] = [];
  if (text.length > MAX_SCRIPT_CHARACTERS) {
    const message = `a script file can hold ${MAX_SCRIPT_CHARACTERS / 2 ** 20} MB; split this one`;
    report.error({ start: 0, end: 0 }, 'too-large', message);
    return { source, declarations, diagnostics };
  }
  const { tokens, comments, foreign } = tokenize(text);
  const last = comments.at(-1);
  const unclosed = last?.tokenType === Tokens.BlockComment && !last.image.slice(2).endsWith('*/') ? last : undefined;
  const pieces = splitDeclarations(tokens, text);
  for (const piece of pieces) {
    if (diagnostics.length >= maxErrors) break;
    const isCutShort = unclosed && piece === pieces.at(-1);
    for (const declaration of parsePiece(piece, isCutShort ? new Reporter(source) : report))
      declarations.push(declaration);
  }
  if (unclosed) {
    const { start } = rangeOf(unclosed);
    report.error({ start, end: start + 2 }, 'unclosed-comment', 'this comment has no closing */');
  }
  for (const token of foreign.slice(0, MAX_SYNTAX_ERRORS)) reportForeign(token, report);
  return { source, declarations, diagnostics: diagnostics.sort(compareLocations).slice(0, maxErrors) };
}

function parsePiece(tokens: Token[], report: Reporter): Declaration[] {
  const own = new Reporter(report.source);
  let surplus = 0;
  for (const { tokenType } of tokens) {
    if (tokenType === Tokens.OpenBrace) surplus++;
    else if (tokenType === Tokens.CloseBrace) surplus--;
  }
  grammar ??= new Grammar();
  const declarations = grammar.parse(tokens, surplus, own);
  const foreign = tokens.filter((token) => tokenMatcher(token, Tokens.Foreign)).slice(0, MAX_SYNTAX_ERRORS);
  // An unclosed string swallows the rest of its line, and after an unpaired brace the structure is only a guess.
  const trusted = foreign.some(({ tokenType }) => tokenType === Tokens.Unclosed) ? 0 : surplus === 0 ? undefined : 1;
  const errors = own.diagnostics.slice(0, trusted);
  report.diagnostics.push(...errors);
  for (const token of foreign) {
    const { line } = report.source.locate(rangeOf(token));
    if (!errors.some((error) => error.line === line) || tokenMatcher(token, Tokens.Text)) reportForeign(token, report);
  }
  return declarations;
}

/** Cuts before each declaration, so that a mistake in one never spoils the next. */
function splitDeclarations(tokens: Token[], text: string): Token[][] {
  const pieces: Token[][] = [];
  let start = 0;
  let depth = 0;
  tokens.forEach(({ tokenType, startOffset }, index) => {
    if (tokenType === Tokens.OpenBrace) depth++;
    else if (tokenType === Tokens.CloseBrace) depth--;
    else if ((tokenType === Tokens.Featurescript || tokenType === Tokens.Plan) && index > start) {
      const previous = tokens[index - 1]?.tokenType;
      const next = tokens[index + 1]?.tokenType;
      // Both words can also be names, of a parameter for instance; but no parameter is followed by a brace.
      const isHeader =
        next === (tokenType === Tokens.Plan ? Tokens.Quoted : Tokens.Word) &&
        tokens[index + 2]?.tokenType === Tokens.OpenBrace;
      const followsBody = previous === Tokens.CloseBrace && (depth <= 0 || text[startOffset - 1] === '\n');
      if (!isHeader && !followsBody) return;
      pieces.push(tokens.slice(start, index));
      start = index;
      depth = 0;
    }
  });
  return start < tokens.length ? [...pieces, tokens.slice(start)] : pieces;
}
