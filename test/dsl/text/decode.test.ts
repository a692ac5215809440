import { expect, test } from 'vitest';
import { decodeText } from '../../../dsl/text/decode.ts';

const TEXT = '// Café – “barred”\r\n4477\r\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-8 with two marks', Buffer.from(`\ufeff\ufeff${TEXT}`)],
  ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-16LE without a mark', utf16(TEXT)],
  ['UTF-16BE without a mark', utf16(TEXT).swap16()],
  ['UTF-32LE', utf32(`\ufeff${TEXT}`)],
  ['UTF-32BE', utf32(`\ufeff${TEXT}`).swap32()],
  ['Windows-1252', Buffer.from('// Caf\xe9 \x96 \x93barred\x94\r\n4477\r\n', 'latin1')],
])('%s reads as the same text', (_name, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test('a Latin-1 byte does not spoil the UTF-8 around it', () => {
  expect(decodeText(Buffer.concat([Buffer.from('\ufeffGümî '), Buffer.from('Zoë', 'latin1')]))).toBe('Gümî Zoë');
});

test('an empty file is empty text', () => {
  expect(decodeText(Buffer.alloc(0))).toBe('');
  expect(decodeText(utf16('\ufeff'))).toBe('');
});
