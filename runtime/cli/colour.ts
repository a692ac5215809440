import { styleText } from 'node:util';

type Style = Parameters<typeof styleText>[0];
export type Paint = (style: Style, text: string) => string;

/** Colours text if `stream` is a terminal that wants it. */
export function painterFor(stream: NodeJS.WriteStream): Paint {
  const { FORCE_COLOR } = process.env;
  const wantsColour = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && stream.hasColors();
  return wantsColour ? (style, text) => styleText(style, text, { validateStream: false }) : (_style, text) => text;
}

/** Text from files and from the network must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, '\ufffd');
}
