import { tagOf } from './address.ts';
import { spellingAt } from './header-names.ts';
import { isEchoed } from './message.ts';

/** A request outside a dialog, read only as far as it takes to turn it away. Its text is Latin-1, so bytes are kept. */
export interface SkimmedRequest {
  readonly method: string;
  readonly topVia: string;
  readonly to: string;
  /** The other lines that a response repeats (RFC 3261 §8.2.6.2), with their line ends. */
  readonly echoedLines: string;
}

/** The usual layout, without folded lines or odd spacing. It leaves out service URNs, such as an emergency call's. */
const PLAIN_HEAD =
  /^(?:MESSAGE|INVITE|REGISTER|SUBSCRIBE|OPTIONS|PUBLISH) (?:sips?|tel):\S+ SIP\/2\.0\r\n(?:[\w-]+: [^\r\n]*\r\n){1,64}\r\n/y;
const FIRST_OF_STATUS_LINE = 'S'.charCodeAt(0);
const SLASH = '/'.charCodeAt(0);

/**
 * For a flood, where parsing what is refused would leave little time for the rest. Gives `undefined` for all but a
 * plain request that starts something new: the parser has to judge those.
 */
export function skimRequest(bytes: Buffer): SkimmedRequest | undefined {
  if (bytes[0] === FIRST_OF_STATUS_LINE && bytes[3] === SLASH) return undefined;
  const text = bytes.toString('latin1');
  PLAIN_HEAD.lastIndex = 0;
  if (!PLAIN_HEAD.test(text)) return undefined;
  const emptyLine = PLAIN_HEAD.lastIndex - 2;
  let topVia: string | undefined;
  let to: string | undefined;
  let echoedLines = '';
  for (let start = text.indexOf('\n') + 1, next = 0; start < emptyLine; start = next) {
    const colon = text.indexOf(':', start);
    next = text.indexOf('\n', colon) + 1;
    const { key } = spellingAt(text, start, colon);
    if (key === 'in-reply-to') return undefined;
    if (key === 'to') to ??= text.slice(colon + 2, next - 2);
    else if (key === 'via' && topVia === undefined) topVia = text.slice(colon + 2, next - 2);
    else if (isEchoed(key)) echoedLines += text.slice(start, next);
  }
  if (!topVia || topVia.includes(',') || !to || tagOf(to)) return undefined;
  return { method: text.slice(0, text.indexOf(' ')), topVia, to, echoedLines };
}
