/** The legs own these, in long and compact form: changing one would break the transaction or the dialog. */
const MANAGED_HEADERS = ['via', 'v', 'call-id', 'i', 'cseq', 'content-length', 'l', 'max-forwards', 'rseq', 'rack'];

const inAnyCase = (name: string) => name.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);

export function headerNameSchema(alsoManaged: readonly string[], description: string) {
  const managed = [...MANAGED_HEADERS, ...alsoManaged].map(inAnyCase).join('|');
  return { type: 'string', pattern: `^(?!(?:${managed})$)[\\w.!%*+\`'~-]+$`, description } as const;
}
