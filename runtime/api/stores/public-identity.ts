const IDENTITY = /^(?:(tel):([^;?\s]+)|(sips?):(?:([^@\s]+)@)?([^;?@\s]+))((?:;[^?\s]*)?)(?:\?\S*)?$/i;
const GLOBAL_NUMBER = /^\+[\d().-]*\d[\d().-]*$/;
const SEPARATORS = /[().-]/g;

/**
 * The spelling under which a public identity is stored (TS 23.003 section 13.4): no parameters, no visual separators,
 * and the host in lower case. Undefined if the text is not a `sip:`, `sips:` or `tel:` URI.
 */
export function canonicalPublicId(uri: string): string | undefined {
  const match = IDENTITY.exec(uri);
  if (!match) return undefined;
  const [, , number, , user, host = '', parameters = ''] = match;
  if (number !== undefined) {
    const digits = percentDecoded(number).replace(SEPARATORS, '');
    const context = digits.startsWith('+') ? '' : (/;phone-context=[^;]*/i.exec(parameters)?.[0] ?? '');
    return /^\+?[\da-f*#]+$/i.test(digits) ? `tel:${digits}${context.toLowerCase()}` : undefined;
  }
  if (user === undefined) return `sip:${host.toLowerCase()}`;
  const name = percentDecoded(user);
  const subscriber = name.replace(/;.*/, '');
  return `sip:${GLOBAL_NUMBER.test(subscriber) ? subscriber.replace(SEPARATORS, '') : name}@${host.toLowerCase()}`;
}

/** The digits of the first identity that is an international number; `tel:` URIs come first. */
export function msisdnOfPublicIds(publicIds: readonly string[]): string | undefined {
  const canonical = publicIds.map((uri) => canonicalPublicId(uri) ?? '');
  const first = (pattern: RegExp) => canonical.map((uri) => pattern.exec(uri)?.[1]).find(Boolean);
  return first(/^tel:\+(\d{1,15})$/) ?? first(/^sip:\+(\d{1,15})@/);
}

/** Decodes only the characters that mean the same either way (RFC 3261 section 19.1.4). */
function percentDecoded(text: string): string {
  if (!text.includes('%')) return text;
  return text.replace(/%([\da-f]{2})/gi, (escaped, hex: string) => {
    const character = String.fromCharCode(Number.parseInt(hex, 16));
    return /[\w+.!~*'()-]/.test(character) ? character : escaped.toUpperCase();
  });
}
