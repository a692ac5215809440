import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { AvpList } from '../../../../runtime/protocols/diameter/codec/avp-list.ts';
import { MalformedDiameterError } from '../../../../runtime/protocols/diameter/codec/avps.ts';
import {
  describeAvps,
  describeDiameter,
  msisdnAvpValue,
} from '../../../../runtime/protocols/diameter/codec/describe.ts';
import { encodeAvps } from '../../../../runtime/protocols/diameter/codec/encode.ts';
import { Framer } from '../../../../runtime/protocols/diameter/codec/framer.ts';
import { decodeMessage, encodeMessage } from '../../../../runtime/protocols/diameter/codec/message.ts';
import { STANDARD_DICTIONARY } from '../../../../runtime/protocols/diameter/dictionary/dictionary.ts';
import { testWith } from '../../../support/system-tools.ts';
import { dissect } from '../../../support/tshark.ts';
import { HEADER, SMS_DEBIT, TSHARK_NAMES } from './samples.ts';

const encode = (avps) => encodeAvps(avps, STANDARD_DICTIONARY);
const read = (hex) => new AvpList(Buffer.from(hex.replaceAll(' ', ''), 'hex'), STANDARD_DICTIONARY).check();

describe('values', () => {
  test.each([
    ['CC-Total-Octets', 2n ** 64n - 1n, 'ffffffffffffffff'],
    ['CC-Total-Octets', 2n ** 53n + 1n, '0020000000000001'],
    ['Value-Digits', -(2n ** 63n), '8000000000000000'],
    ['Exponent', -2, 'fffffffe'],
    ['CC-Time', 2 ** 32 - 1, 'ffffffff'],
    ['Event-Timestamp', new Date('1970-01-01T00:00:00Z'), '83aa7e80'],
    ['Event-Timestamp', new Date('2036-02-07T06:28:15Z'), 'ffffffff'],
    ['Event-Timestamp', new Date('2036-02-07T06:28:16Z'), '00000000'],
    ['Event-Timestamp', new Date('2104-02-26T09:42:23Z'), '7fffffff'],
    ['Host-IP-Address', '192.0.2.1', '0001c00002010000'],
    ['Host-IP-Address', '2001:db8::1', '000220010db80000000000000000000000010000'],
    ['Host-IP-Address', '::', `0002${'0'.repeat(36)}`],
    ['Host-IP-Address', '447700', '0008343437373030'],
    ['User-Name', 'é😀', 'c3a9f09f98800000'],
    ['User-Name', '', ''],
    ['Class', Buffer.of(0, 0xff, 0x80), '00ff8000'],
    ['CC-Request-Type', 'EVENT_REQUEST', '00000004'],
    ['CC-Request-Type', 99, '00000063'],
  ])('%s %s', (name, value, hex) => {
    const bytes = encode({ [name]: value });
    expect(bytes.toString('hex', 8)).toBe(hex);
    expect(read(bytes.toString('hex')).get(name)).toEqual(value);
  });

  test.each([
    ['CC-Time', -1],
    ['CC-Time', 2 ** 32],
    ['CC-Time', 1.5],
    ['CC-Total-Octets', 2 ** 53],
    ['CC-Total-Octets', -1n],
    ['CC-Request-Type', 'EVENT'],
    ['Event-Timestamp', new Date('2105-01-01')],
    ['Host-IP-Address', '192.0.2.256'],
    ['User-Name', 7],
    ['Subscription-Id', null],
  ])('%s cannot hold %s', (name, value) => expect(() => encode({ [name]: value })).toThrow(`${name} is of type`));

  test('an unknown name, or too much, is refused', () => {
    expect(() => encode({ 'Sesion-Id': 'x' })).toThrow('no dictionary has the AVP Sesion-Id');
    expect(() => encode({ 'User-Name': 'x'.repeat(2 << 20) })).toThrow('more than 1048576 bytes');
  });

  test('an unknown AVP is kept as bytes, and can be passed on', () => {
    const hex = '0001869f8000000f0000002a00ff1000';
    expect(describeAvps(read(hex))).toEqual({ 'AVP-42-99999': { hex: '00ff10' } });
    expect(encode({ AVP: read(hex) }).toString('hex')).toBe(hex);
  });

  test('JSON shows numbers as digits, 64-bit values exactly, and repeats as a list', () => {
    const avps = {
      MSISDN: msisdnAvpValue('44770090012'),
      'CC-Total-Octets': 2n ** 64n - 1n,
      'Route-Record': ['a', 'b', 'c'],
    };
    expect(describeDiameter(encodeMessage(HEADER, avps))).toMatchObject({
      command: 'Credit-Control-Request',
      flags: ['request', 'proxiable'],
      avps: { MSISDN: '44770090012', 'CC-Total-Octets': '18446744073709551615', 'Route-Record': ['a', 'b', 'c'] },
    });
  });
});

describe('bad lengths', () => {
  test.each([
    ['zero', '00000107 40000000 41414141', 'the length 0'],
    ['past the end', '00000107 40000020 41414141', 'runs past the end'],
    ['past its group', '000001bb 40000010 000001bc 4000000c 41414141', 'runs past the end'],
    ['wrong for its type', '000001a4 4000000a 00010000', 'holds 2 bytes instead of 4'],
    ['half a header', '00000107', 'cut short'],
  ])('%s', (_name, hex, fault) => expect(() => read(hex)).toThrow(fault));

  test('nesting is bounded', () => {
    let avps = {};
    for (let depth = 0; depth < 40; depth++) avps = { 'Proxy-Info': avps };
    expect(() => read(encode(avps).toString('hex'))).toThrow('nests more than 32 deep');
  });

  test('damaged messages are read or refused, and nothing else', () => {
    const { bytes } = encodeMessage(HEADER, SMS_DEBIT);
    const changes = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 6 });
    const property = fc.property(changes, (edits) => {
      const damaged = Buffer.from(bytes);
      for (const [at, byte] of edits) damaged[at] = byte;
      try {
        JSON.stringify(describeDiameter(decodeMessage(damaged)));
      } catch (error) {
        expect(error).toBeInstanceOf(MalformedDiameterError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });
});

test('messages are found however the stream is cut', () => {
  const messages = ['a', 'b'.repeat(300), ''].map((name) => encodeMessage(HEADER, { 'User-Name': name }).bytes);
  const stream = Buffer.concat(messages);
  for (const size of [1, 3, 7, 33, stream.length]) {
    const framer = new Framer();
    const found = [];
    for (let at = 0; at < stream.length; at += size)
      framer.push(stream.subarray(at, at + size), (bytes) => found.push(bytes));
    expect(found).toEqual(messages);
  }
});

testWith('tshark', 'text2pcap')(
  'tshark gives every standard AVP of the dictionary the same name',
  () => {
    const samples = { Grouped: { 'User-Name': 'x' }, Address: '192.0.2.1', Time: 0, OctetString: Buffer.alloc(8) };
    const standard = STANDARD_DICTIONARY.definitions.filter(({ vendor }) => vendor !== 19808);
    const messages = standard.map(
      ({ name, type }) =>
        encodeMessage(HEADER, {
          'Session-Id': 'session',
          [name]: samples[type] ?? (/32|64|Enum/.test(type) ? 1 : '001011'),
        }).bytes,
    );
    const fields = standard.map(({ name }) => `diameter.${TSHARK_NAMES[name] ?? name}`);
    const packets = dissect('diameter', messages, fields);
    expect(fields.filter((field, index) => packets[index].fields[field].length === 0)).toEqual([]);
  },
  60_000,
);
