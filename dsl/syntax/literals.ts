import type { Literal, Name, Value } from './ast.ts';
import { type Token, Tokens } from './lexer.ts';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' };

export function nameOf({ image, startOffset }: Token): Name {
  return { text: image, start: startOffset, end: startOffset + image.length };
}

export function literalOf<Type extends Value>({ image, startOffset }: Token, value: Type): Literal<Type> {
  return { kind: 'literal', value, start: startOffset, end: startOffset + image.length };
}

/** A backslash that starts no escape stands for itself, so that a pattern such as `"\d+"` needs no doubling. */
export function textOf({ image, tokenType }: Token): string {
  const inner = image.slice(1, tokenType === Tokens.Unclosed ? undefined : -1);
  if (!inner.includes('\\')) return inner;
  return inner.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (whole, code: string | undefined, letter: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPES[letter] ?? whole),
  );
}
