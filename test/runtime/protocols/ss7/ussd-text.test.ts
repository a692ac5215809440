import { decodeUssdText, encodeUssdText, packSeptets, textToSeptets, USSD_LANGUAGES } from 'signalbox';
import { expect, test } from 'vitest';

const gsm = (text) => packSeptets(textToSeptets(text));
const ucs2 = (text) => Buffer.from(text, 'utf16le').swap16();

test.each(['1', '*100#', '1234567', '123456@', '1234567@', '12345€', '*100*Ж😀#'])('%s comes back exactly', (text) => {
  expect(decodeUssdText(encodeUssdText(text, 'EN')).text).toBe(text);
});

test('seven spare bits hold a carriage return, and a final one that is meant is doubled', () => {
  expect(encodeUssdText('1234567', 'EN').bytes.toString('hex')).toBe('31d98c56b3dd1a');
  expect(decodeUssdText(encodeUssdText('1234567\r', 'EN')).text).toBe('1234567\r\r');
});

test('each language has its own coding scheme', () => {
  const schemes = ['DE', 'EN', 'UNSPECIFIED', 'CS', 'IS'].map(
    (language) => encodeUssdText('1', language).dataCodingScheme,
  );
  expect(schemes).toEqual([0x00, 0x01, 0x0f, 0x20, 0x24]);
  for (const language of USSD_LANGUAGES) expect(decodeUssdText(encodeUssdText('1', language)).language).toBe(language);
});

test.each([
  [0x10, gsm('fr\rSolde'), { text: 'Solde', language: 'FR' }],
  [0x11, Buffer.concat([gsm('ru'), ucs2('Баланс')]), { text: 'Баланс', language: 'RU' }],
  [0x48, ucs2('余额'), { text: '余额', language: 'UNSPECIFIED' }],
  [0xf0, gsm('Hello'), { text: 'Hello', language: 'UNSPECIFIED' }],
  [0x48, Buffer.from([0, 65, 0]), undefined],
  [0x44, Buffer.from('data'), undefined],
  [0xf4, Buffer.from('data'), undefined],
  [0x60, gsm('compressed'), undefined],
])('reads coding scheme %i', (dataCodingScheme, bytes, expected) => {
  expect(decodeUssdText({ dataCodingScheme, bytes })).toEqual(expected);
});
