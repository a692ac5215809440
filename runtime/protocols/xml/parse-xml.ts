import { SaxesParser } from 'saxes';
import { XmlElement } from './xml-element.ts';

const MAX_BYTES = 1 << 20;
const MAX_DEPTH = 64;
const NAMESPACE_DECLARATIONS = 'http://www.w3.org/2000/xmlns/';
const DECLARED_ENCODING = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']/;

export class XmlError extends Error {
  override readonly name = 'XmlError';
}

/** Reads a document of up to 1 MiB and 64 levels, and returns its root. A DTD is refused. Throws `XmlError`. */
export function parseXml(source: Buffer | string): XmlElement {
  if (Buffer.byteLength(source) > MAX_BYTES) throw new XmlError('the XML is over 1 MiB');
  const text = typeof source === 'string' ? source : decode(source);
  const document = new XmlElement('', '', []);
  const parents: XmlElement[] = [];
  let current = document;
  const addText = (content: string) => {
    current.rawText += content;
  };
  const parser = new SaxesParser({ xmlns: true });
  // Senders put blank lines before the declaration and a NUL after the root, which XML forbids.
  const start = text.search(/[^\s]|$/);
  const skippedLines = text.slice(0, start).split('\n').length - 1;
  let end = text.length;
  while (text[end - 1] === '\0') end--;
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '');
    throw new XmlError(`bad XML at line ${parser.line + skippedLines}, column ${parser.column}: ${cause}`);
  });
  parser.on('doctype', () => parser.fail('a DTD is not accepted'));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', (tag) => {
    if (parents.push(current) > MAX_DEPTH) parser.fail(`elements nest deeper than ${MAX_DEPTH} levels`);
    const attributes = Object.values(tag.attributes)
      .filter(({ uri }) => uri !== NAMESPACE_DECLARATIONS)
      .map(({ local, uri, value }) => ({ name: local, namespace: uri, value }));
    const element = new XmlElement(tag.local, tag.uri, attributes);
    current.children.push(element);
    current = element;
  });
  parser.on('closetag', () => {
    current = parents.pop() ?? document;
  });
  parser.write(text.slice(start, end)).close();
  return document.children[0] as XmlElement;
}

/** For text and attribute values. Characters that XML cannot carry become U+FFFD. */
export function escapeXml(text: string): string {
  return text
    .replace(/[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>"'\r]/g, (character) => ENTITIES[character] ?? character);
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\r': '&#13;',
};

function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new XmlError(`the XML cannot be read as ${encoding}`);
  }
}

/** XML 1.0 appendix F. The bytes count for more than the declaration, which a re-encoded document gets wrong. */
function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'UTF-16LE';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'UTF-16BE';
  const declared = DECLARED_ENCODING.exec(bytes.toString('latin1', 0, 200))?.[1];
  return declared === undefined || /^utf/i.test(declared) ? 'UTF-8' : declared;
}
