import { rangeOf, type Token, Tokens } from './lexer.ts';
import type { Reporter } from './reporter.ts';

const SPELLINGS: Readonly<Record<string, string>> = {
  '&&': 'and',
  '&': 'and',
  '||': 'or',
  '|': 'or',
  '!': 'not',
  '=': '==',
  '===': '==',
  '!==': '!=',
  '<>': '!=',
};

/** How this language writes an operator. */
export function spellingOf({ image }: Token): string {
  return SPELLINGS[image] ?? image;
}

/** Explains a token that a word processor, or the habit of another language, has left in a script. */
export function reportForeign(token: Token, report: Reporter): undefined {
  const range = rangeOf(token);
  const { image } = token;
  switch (token.tokenType) {
    case Tokens.Semicolon:
      return report.error(range, 'syntax', 'statements take no semicolon', report.replace(range, '', 'Remove ";"'));
    case Tokens.HashComment: {
      const fix = report.replace(range, `//${image.slice(1)}`, 'Change # to //');
      return report.error(range, 'syntax', 'a comment starts with //, not #', fix);
    }
    case Tokens.Unclosed:
      return report.error(range, 'unclosed-string', 'this string has no closing quote on its line');
    case Tokens.Misquoted: {
      if (/^".*"$/s.test(image)) {
        return report.error(
          range,
          'unclosed-string',
          'a backslash escapes the closing quote; write \\\\ for a backslash',
        );
      }
      const fix = report.replace(range, `"${image.slice(1, -1).replaceAll('"', '\\"')}"`, 'Use straight double quotes');
      const curly = `${image.at(0)}${image.at(-1)}`.replace(/["']/g, '');
      return curly
        ? report.error(
            range,
            'curly-quotes',
            `curly quotes (${curly}) cannot enclose a string; use straight ones (")`,
            fix,
          )
        : report.error(range, 'syntax', 'a string takes double quotes, not single ones', fix);
    }
    default: {
      const spelling = spellingOf(token);
      const spaceAt = (offset: number) => (/[\s(]/.test(report.source.text.charAt(offset)) ? '' : ' ');
      const text = `${spaceAt(range.start - 1)}${spelling}${spaceAt(range.end)}`;
      const fix = report.replace(range, text, `Change to ${spelling}`);
      return report.error(range, 'syntax', `write "${spelling}" instead of "${image}"`, fix);
    }
  }
}
