import type { ScriptFile } from '../syntax/ast.ts';
import { rangeOf, Tokens, tokenize } from '../syntax/lexer.ts';
import type { Source } from '../syntax/source.ts';
import type { Fold, OutlineItem } from './types.ts';

export function outlineOf({ source, declarations }: ScriptFile): OutlineItem[] {
  return declarations.map((declaration) => {
    const { kind } = declaration;
    const name = kind === 'plan' ? declaration.key : declaration.name;
    const children = (kind === 'plan' ? declaration.blocks : []).map(
      (block): OutlineItem => ({
        name: `${block.phase} ${block.points.map(({ text }) => text).join(', ')}`,
        kind: 'block',
        location: source.locate(block),
        nameLocation: source.locate(block.points[0] ?? block),
        children: [],
      }),
    );
    const label = kind === 'plan' ? `plan ${source.slice(name)}` : source.slice(name);
    return {
      name: label || kind,
      kind,
      location: source.locate(declaration),
      nameLocation: source.locate(name),
      children,
    };
  });
}

/** Each pair of braces, and each run of comment lines. A closing brace stays in view, since `else` may follow it. */
export function foldsOf(source: Source): Fold[] {
  const { tokens, comments } = tokenize(source.text);
  const folds: Fold[] = [];
  const open: number[] = [];
  for (const { tokenType, startOffset } of tokens) {
    if (tokenType === Tokens.OpenBrace) open.push(source.lineAt(startOffset));
    const line = tokenType === Tokens.CloseBrace && open.pop();
    if (line) folds.push({ line, endLine: source.lineAt(startOffset) - 1 });
  }
  for (const comment of comments.filter(({ startOffset }) => source.indentationAt(startOffset).startsLine)) {
    const { line, endLine } = source.locate(rangeOf(comment));
    const joined = folds.at(-1)?.comment && folds.at(-1)?.endLine === line - 1 ? folds.pop() : undefined;
    folds.push({ line: joined?.line ?? line, endLine, comment: true });
  }
  return folds.filter(({ line, endLine }) => endLine > line).sort((a, b) => a.line - b.line);
}
