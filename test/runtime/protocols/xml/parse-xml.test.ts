import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeXml, parseXml, XmlError } from '../../../../runtime/protocols/xml/parse-xml.ts';

const NS = 'urn:example:rules';
const plain = `<rules xmlns="${NS}" active="true"><rule id="007"> +44 café </rule></rules>`;
const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\r\n${plain}`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(plain)],
  ['a BOM', Buffer.from(`\ufeff${declared('UTF-8')}`)],
  ['text with a BOM', `\ufeff${declared('UTF-8')}`],
  ['UTF-16LE', utf16(`\ufeff${declared('UTF-16')}`)],
  ['UTF-16BE', utf16(`\ufeff${declared('UTF-16')}`).swap16()],
  ['UTF-16LE without a BOM', utf16(plain)],
  ['UTF-16BE without a BOM', utf16(plain).swap16()],
  ['UTF-16 that declares UTF-8', utf16(`\ufeff${declared('UTF-8')}`)],
  ['UTF-8 that declares UTF-16', Buffer.from(declared('utf-16'))],
  ['Latin-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
  ['blank lines before and a NUL after', Buffer.from(`\r\n  ${declared('UTF-8')}\r\n\0`)],
  [
    'a prefix, CDATA, a comment and an extension',
    `<r:rules xmlns:r="${NS}" active='true'><x:rule xmlns:x="urn:other"/>
       <r:rule id="007"><![CDATA[+44]]><!-- note --> caf&#233;</r:rule></r:rules>`,
  ],
])('reads %s alike', (_name, source) => {
  const root = parseXml(source);
  expect(root.is('rules', NS)).toBe(true);
  expect(root.attributes).toEqual([{ name: 'active', namespace: '', value: 'true' }]);
  expect(root.childrenNamed('rule', NS).map((rule) => [rule.attribute('id'), rule.text])).toEqual([
    ['007', '+44 café'],
  ]);
  expect(root.find('rule', NS)).toBe(root.child('rule', NS));
});

test.each([
  ['<!DOCTYPE a [<!ENTITY x "y">]><a>&x;</a>', 'a DTD is not accepted'],
  ['\n\n<a>\n<b></a>', 'line 4, column 7: unexpected close tag'],
  ['<a><b>', 'unclosed tag'],
  ['', 'must contain a root element'],
  ['<a>'.repeat(65), 'deeper than 64'],
  [`<a>${'x'.repeat(1 << 20)}</a>`, 'over 1 MiB'],
  [Buffer.from('<a>caf\xe9</a>', 'latin1'), 'cannot be read as UTF-8'],
])('refuses bad document %#, with the cause', (source, cause) => {
  expect(() => parseXml(source)).toThrow(cause);
});

test('escaped text comes back as it was, and damaged bytes give nothing but XmlError', () => {
  const roundTrip = fc.property(fc.string({ unit: 'grapheme' }), (text) => {
    expect(parseXml(`<a>${escapeXml(`${text}<&\r`)}</a>`).rawText).toBe(`${text}<&\r`);
  });
  const damage = fc.property(fc.nat(plain.length), fc.nat(255), (at, byte) => {
    const bytes = Buffer.from(plain);
    bytes[at] = byte;
    try {
      parseXml(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(XmlError);
    }
  });
  for (const property of [roundTrip, damage]) fc.assert(property, { seed: 1, numRuns: 500 });
});
