import fc from 'fast-check';
import { parse, Submit } from 'node-pdu';
import { describe, expect, test } from 'vitest';
import { smsAddress } from '../../../../runtime/protocols/sms/address.ts';
import { composeSms } from '../../../../runtime/protocols/sms/compose.ts';
import { readDataCoding } from '../../../../runtime/protocols/sms/data-coding.ts';
import { decodeTpdu } from '../../../../runtime/protocols/sms/decode-tpdu.ts';
import { describeRp, describeTpdu } from '../../../../runtime/protocols/sms/describe.ts';
import { encodeTpdu } from '../../../../runtime/protocols/sms/encode-tpdu.ts';
import { septetsToText } from '../../../../runtime/protocols/sms/gsm-alphabet.ts';
import { withoutRpText } from '../../../../runtime/protocols/sms/hide-text.ts';
import { SmsFormatError } from '../../../../runtime/protocols/sms/octets.ts';
import { decodeRp, encodeRp, SMS_CONTENT_TYPE } from '../../../../runtime/protocols/sms/rp.ts';
import { readSmsContent, writeSmsContent } from '../../../../runtime/protocols/sms/user-data.ts';
import { testWith } from '../../../support/system-tools.ts';
import { dissect } from '../../../support/tshark.ts';

const SEEDED = { seed: 23040, numRuns: 500 };
const serviceCentre = smsAddress('+447700900999');
const recipient = smsAddress('+447700900002');
const timestamp = '2026-03-04T05:06:07-03:30';
const BASIC = septetsToText(Array.from({ length: 128 }, (_, code) => code).filter((code) => code !== 0x1b));
const EXTENSION = '\f^{}\\[~]|€';

const submit = (part) => ({ type: 'SMS-SUBMIT', reference: 7, recipient, protocolId: 0, ...part });
const deliver = (part, sender = '+447700900001') => ({
  type: 'SMS-DELIVER',
  sender: smsAddress(sender),
  protocolId: 0,
  timestamp,
  ...part,
});
const rpData = (direction, tpdu) =>
  encodeRp({ type: 'RP-DATA', direction, reference: 9, serviceCentre, tpdu: encodeTpdu(tpdu) });
const textOf = ({ userData, dataCoding }) => readSmsContent(userData, dataCoding).body;
const afterHeader = (length, body) => ({
  dataCoding: 0,
  userData: writeSmsContent({ header: [{ id: 0x80, data: Buffer.alloc(length, 0xff) }], body }, 'gsm7'),
});

function judge(bodies, fields) {
  const head = (body) =>
    `MESSAGE sip:a@example.com SIP/2.0\r\nCSeq: 1 MESSAGE\r\nContent-Type: ${SMS_CONTENT_TYPE}\r\nContent-Length: ${body.length}\r\n\r\n`;
  const messages = bodies.map((body) => Buffer.concat([Buffer.from(head(body)), body]));
  const packets = dissect('sip', messages, fields, ['-o', 'gsm_sms.reassemble:FALSE']);
  // tshark 4.0 says this of any SIP body that holds a NUL.
  const complaints = packets.flatMap((packet) => packet.complaints.filter((c) => c !== 'Trailing stray characters'));
  expect(complaints).toEqual([]);
  return packets.map((packet) =>
    Object.fromEntries(Object.entries(packet.fields).flatMap(([name, [value]]) => (value ? [[name, value]] : []))),
  );
}

describe('text', () => {
  const short = ['', 'a', 'ab', 'abcdefg', 'abcdefgh', 'abcdef@', 'abcdefg@', '@'];
  const headerLengths = [0, 1, 2, 3, 4, 5, 6, 7, 20];

  test.each([...short, BASIC, EXTENSION, 'x'.repeat(160)])('%j is read back exactly', (text) => {
    const [part, ...others] = composeSms(text);
    expect([part.dataCoding, others]).toEqual([0, []]);
    expect(textOf(decodeTpdu(encodeTpdu(submit(part)), 'mo'))).toBe(text);
  });

  test.each(headerLengths)('fill bits follow a header element of %i octets', (length) => {
    expect(textOf(decodeTpdu(encodeTpdu(submit(afterHeader(length, 'hello@'))), 'mo'))).toBe('hello@');
  });

  testWith('tshark', 'text2pcap')('tshark reads the same text', () => {
    const texts = [...short, BASIC, EXTENSION, 'Привет'];
    const parts = [...texts.map((text) => composeSms(text)[0]), ...headerLengths.map((n) => afterHeader(n, 'hello'))];
    const seen = judge(
      parts.map((part) => rpData('mo', submit(part))),
      ['gsm_sms.sms_text'],
    );
    expect(seen.map((fields) => fields['gsm_sms.sms_text'] ?? '')).toEqual([
      ...texts,
      ...headerLengths.map(() => 'hello'),
    ]);
  });

  test.each(['Hello [world] €5', 'Привет, мир', 'long '.repeat(70)])('node-pdu agrees both ways on %j', (text) => {
    const theirs = new Submit('+447700900002', text).getPartStrings().map((hex) => Buffer.from(hex, 'hex'));
    expect(theirs.map((pdu) => textOf(decodeTpdu(pdu.subarray(pdu[0] + 1), 'mo'))).join('')).toBe(text);
    const ours = composeSms(text).map((part) => `00${encodeTpdu(submit(part)).toString('hex')}`);
    expect(ours.map((hex) => parse(hex).data.getText()).join('')).toBe(text);
  });

  test('no character is split between parts', () => {
    expect(composeSms('😀'.repeat(40)).map(textOf)).toEqual(['😀'.repeat(33), '😀'.repeat(7)]);
    expect(composeSms('€'.repeat(81)).map(textOf)).toEqual(['€'.repeat(76), '€'.repeat(5)]);
  });

  test.each([
    [0x00, 'gsm7', undefined],
    [0x10, 'gsm7', 0],
    [0x16, '8bit', 2],
    [0x48, 'ucs2', undefined],
    [0xc8, 'gsm7', undefined],
    [0xe0, 'ucs2', undefined],
    [0xf1, 'gsm7', 1],
    [0xf6, '8bit', 2],
  ])('coding scheme %i is %s of class %s', (scheme, alphabet, messageClass) => {
    expect(readDataCoding(scheme)).toMatchObject({ alphabet, messageClass });
  });

  test('hiding keeps all but the text', () => {
    const hidden = describeRp(withoutRpText(rpData('mo', submit(composeSms('secret '.repeat(30))[1]))));
    expect(hidden.tpdu).toMatchObject({
      recipient: { address: '447700900002' },
      userData: { concatenation: { part: 2, parts: 2 }, text: '@'.repeat(57) },
    });
    expect(withoutRpText(Buffer.from('\x07secret'))).toEqual(Buffer.alloc(7));
  });
});

testWith('tshark', 'text2pcap')('tshark reads every RP and TPDU type', () => {
  const [hi] = composeSms('hi');
  const reply = (type, direction, tpdu, cause) =>
    encodeRp({ type, direction, reference: 9, cause, tpdu: encodeTpdu(tpdu) });
  const times = { timestamp, dischargeTime: timestamp };
  const command = { reference: 3, protocolId: 0, command: 2, messageNumber: 7, recipient, data: Buffer.alloc(0) };
  const cases = [
    [
      rpData('mo', submit({ ...hi, statusReport: true, validity: { relative: 167 } })),
      { 'gsm_a.dtap.cld_party_bcd_num': '447700900999', 'gsm_sms.tp-da': '447700900002', 'gsm_sms.tp-srr': '1' },
    ],
    [rpData('mo', submit({ ...hi, validity: { absolute: timestamp } })), { 'gsm_sms.sms_text': 'hi' }],
    [rpData('mt', deliver(hi, 'Example Ltd')), { 'gsm_sms.tp-oa': 'Example Ltd', 'gsm_sms.scts.seconds': '7' }],
    [rpData('mt', deliver(hi, 'Example')), { 'gsm_sms.tp-oa': 'Example', 'gsm_sms.tp-mms': '1' }],
    [
      rpData('mt', { type: 'SMS-STATUS-REPORT', reference: 7, recipient, ...times, status: 0 }),
      { 'gsm_sms.tp-ra': '447700900002', 'gsm_sms.tp-mr': '7' },
    ],
    [rpData('mo', { type: 'SMS-COMMAND', ...command }), { 'gsm_sms.tp.message_number': '7' }],
    [
      reply('RP-ACK', 'mt', { type: 'SMS-SUBMIT-REPORT', timestamp }),
      { 'gsm_a.rp.msg_type': '0x03', 'gsm_sms.tp-mti': '1', 'gsm_sms.scts.year': '26' },
    ],
    [
      reply('RP-ERROR', 'mo', { type: 'SMS-DELIVER-REPORT', failureCause: 0xd3 }, 22),
      { 'gsm_a.rp.msg_type': '0x04', 'gsm_a.rp.cause': '22', 'gsm_sms.tp-fcs': '0xd3' },
    ],
    [encodeRp({ type: 'RP-SMMA', direction: 'mo', reference: 9 }), { 'gsm_a.rp.msg_type': '0x06' }],
  ];
  const fields = cases.flatMap(([, expected]) => Object.keys(expected));
  const bodies = cases.map(([body]) => body);
  expect(judge(bodies, fields)).toMatchObject(cases.map(([, expected]) => expected));
});

describe('properties', () => {
  const octet = fc.nat(255);
  const flag = fc.boolean();
  const bytes = (maxLength, minLength = 0) =>
    fc.uint8Array({ minLength, maxLength }).map((array) => Buffer.from(array));
  const number = fc.stringMatching(/^\+?\d{1,20}$/).map(smsAddress);
  const address = fc.oneof(number, fc.stringMatching(/^[A-Z][a-z ]{0,10}$/).map(smsAddress));
  const time = fc.constantFrom(timestamp, '2099-12-31T23:59:59+14:00', '2000-01-01T00:00:00+05:45');
  const body = fc.oneof(fc.string({ unit: 'binary', maxLength: 200 }), fc.string({ maxLength: 400 }), bytes(300));
  const payload = fc.tuple(body, octet).map(([content, protocolId]) => ({ ...composeSms(content)[0], protocolId }));
  const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
  const failureCause = maybe(fc.integer({ min: 0x80, max: 0xff }));
  const validity = fc.oneof(
    fc.record({ relative: octet }),
    fc.record({ absolute: time }),
    fc.record({ enhanced: bytes(7, 7) }),
  );
  const kind = (direction, type, fields, content) =>
    fc.tuple(fc.record(fields), content).map(([own, rest]) => ({ direction, tpdu: { type, ...own, ...rest } }));
  const delivery = { moreMessages: flag, loopPrevention: flag, timestamp: time };
  const sending = { statusReport: flag, reference: octet, recipient: address };
  const tpdus = fc.oneof(
    kind(
      'mo',
      'SMS-SUBMIT',
      { ...sending, rejectDuplicates: flag, replyPath: flag, validity: maybe(validity) },
      payload,
    ),
    kind('mt', 'SMS-DELIVER', { ...delivery, replyPath: flag, statusReport: flag, sender: address }, payload),
    kind('mt', 'SMS-SUBMIT-REPORT', { failureCause, timestamp: time }, maybe(payload)),
    kind('mo', 'SMS-DELIVER-REPORT', { failureCause }, maybe(payload)),
    kind(
      'mt',
      'SMS-STATUS-REPORT',
      { ...delivery, forCommand: flag, reference: octet, recipient: address, dischargeTime: time, status: octet },
      maybe(payload),
    ),
    kind(
      'mo',
      'SMS-COMMAND',
      { ...sending, hasHeader: flag, protocolId: octet, command: octet, messageNumber: octet, data: bytes(157) },
      fc.constant({}),
    ),
  );
  const rp = (type, fields) =>
    fc.record({ type: fc.constant(type), direction: fc.constantFrom('mo', 'mt'), reference: octet, ...fields });
  const rps = fc.oneof(
    rp('RP-DATA', { serviceCentre: maybe(number), tpdu: bytes(232) }),
    rp('RP-ACK', { tpdu: maybe(bytes(232, 1)) }),
    rp('RP-ERROR', { cause: fc.nat(127), diagnostic: maybe(octet), tpdu: maybe(bytes(232, 1)) }),
    rp('RP-SMMA', { direction: fc.constant('mo') }),
  );
  const holds = (arbitrary, check) =>
    fc.assert(
      fc.property(arbitrary, (value) => void check(value)),
      SEEDED,
    );

  test('TPDUs round-trip', () =>
    holds(tpdus, ({ direction, tpdu }) => expect(decodeTpdu(encodeTpdu(tpdu), direction)).toEqual(tpdu)));

  test('RP messages round-trip', () => holds(rps, (message) => expect(decodeRp(encodeRp(message))).toEqual(message)));

  test('the parts of a message add up to it', () =>
    holds(body, (content) => {
      const parts = composeSms(content).map(textOf);
      expect(typeof content === 'string' ? parts.join('') : Buffer.concat(parts)).toEqual(content);
    }));

  test('damaged bytes are read, or refused with a format error', () =>
    holds(fc.tuple(tpdus, fc.nat(), octet, fc.nat()), ([{ direction, tpdu }, place, value, end]) => {
      const damage = (whole) => {
        whole[place % whole.length] = value;
        return whole.subarray(0, end % (whole.length * 2));
      };
      const readers = [
        () => describeTpdu(damage(encodeTpdu(tpdu)), direction),
        () => describeRp(damage(rpData(direction, tpdu))),
      ];
      for (const read of readers) {
        try {
          read();
        } catch (error) {
          expect(error).toBeInstanceOf(SmsFormatError);
        }
      }
    }));
});

test('an error names the part, the place and the cause', () => {
  const whole = encodeTpdu(submit(composeSms('hello')[0]));
  expect(() => decodeTpdu(whole.subarray(0, -1), 'mo')).toThrow(
    'TP-User-Data needs 5 octets at offset 13, but 4 remain',
  );
  expect(() => decodeRp(Buffer.of(7, 0))).toThrow('RP-Message-Type 7 is reserved');
  expect(describeRp(Buffer.from('0001000001ff', 'hex')).tpdu).toEqual({
    hex: 'ff',
    error: 'TP-Message-Type-Indicator 3 is reserved',
  });
});
