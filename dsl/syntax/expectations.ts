import { type IParserErrorMessageProvider, tokenLabel } from 'chevrotain';
import { type Token, Tokens } from './lexer.ts';

/** What a name is for, by the rule that reads it. */
const NAMES: Readonly<Record<string, string>> = {
  run: 'the name of a feature',
  call: 'the name of a script',
  script: 'a name for the script',
  planBlock: 'an execution point',
};

/** Each message is only what was expected; the parser words the rest. */
export const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, ruleName }) =>
    (expected === Tokens.Name && NAMES[ruleName]) || tokenLabel(expected),
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? 'something else',
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? 'something else',
  buildNotAllInputParsedMessage: () => 'the end',
};

/** A token as a message shows it. */
export function quote({ image, tokenType }: Token): string {
  const code = image.codePointAt(0) ?? 0;
  if (tokenType === Tokens.Stray && (code < 0x20 || code > 0x7e)) {
    const shown = /^[\p{L}\p{P}\p{S}]/u.test(image) ? `"${String.fromCodePoint(code)}" ` : '';
    return `the character ${shown}(U+${code.toString(16).toUpperCase().padStart(4, '0')})`;
  }
  const short = image.length > 40 ? `${image.slice(0, 40)}…` : image;
  return short.startsWith('"') ? short : `"${short}"`;
}
