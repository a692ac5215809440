import fc from 'fast-check';
import { formatSccpAddress, parseSccpAddress, SCCP_ADDRESS } from 'signalbox';
import { describe, expect, test } from 'vitest';
import { MalformedError } from '../../../../runtime/protocols/ss7/ber/reader.ts';
import { decodeValue, encodeValue, integer } from '../../../../runtime/protocols/ss7/ber/types.ts';
import { describeM3ua, describeSccp, describeTcap } from '../../../../runtime/protocols/ss7/describe.ts';
import { withoutM3uaText } from '../../../../runtime/protocols/ss7/hide-text.ts';
import {
  decodeM3ua,
  decodeProtocolData,
  encodeM3ua,
  encodeProtocolData,
  Kind,
  Parameter,
} from '../../../../runtime/protocols/ss7/m3ua/message.ts';
import { OPERATION_NAMES, OPERATIONS } from '../../../../runtime/protocols/ss7/operations/operations.ts';
import { decodeSccp, encodeSccp } from '../../../../runtime/protocols/ss7/sccp/message.ts';
import { decodeTcap, encodeTcap } from '../../../../runtime/protocols/ss7/tcap/message.ts';
import { decodeParameter, encodeParameter } from '../../../../runtime/protocols/ss7/tcap/parameters.ts';
import { damaged, inSccp, openingOf } from './damage.ts';
import { hex, inM3ua } from './network.ts';
import { SAMPLES } from './samples.ts';

const holds = (property) => fc.assert(property, { seed: 29_002, numRuns: 250 });
const bytes = (minLength, maxLength) =>
  fc.uint8Array({ minLength, maxLength, size: 'max' }).map((each) => Buffer.from(each));
const digits = (min, max) => fc.stringMatching(new RegExp(`^[0-9]{${min},${max}}$`));
const mapAddress = fc.record({ digits: fc.stringMatching(/^[0-9*#]{0,16}$/), nature: fc.nat(7), plan: fc.nat(15) });
const sccpAddress = fc.oneof(
  fc.record({ ri: fc.constant('pcssn'), pc: fc.nat(16_383), ssn: fc.nat(255) }),
  fc.record({ ri: fc.constant('gt'), digits: digits(1, 20), gti: fc.constant(1), nature: fc.nat(99) }),
  fc.record({
    ri: fc.constant('gt'),
    digits: digits(1, 20),
    gti: fc.constant(4),
    ssn: fc.nat(255),
    tt: fc.nat(255),
    numbering: fc.nat(15),
    nature: fc.nat(99),
  }),
);

describe('what is written is read back', () => {
  test('integers, in their shortest form', () => {
    holds(fc.property(fc.integer(), (value) => decodeValue(integer, encodeValue(integer, value)) === value));
    expect([127, 128, -128, -129].map((each) => encodeValue(integer, each).toString('hex'))).toEqual([
      '02017f',
      '02020080',
      '020180',
      '0202ff7f',
    ]);
  });

  test.each(OPERATION_NAMES)('%s', (operation) => {
    for (const part of ['argument', 'result']) {
      const value = SAMPLES[operation][part] ?? {};
      if (!OPERATIONS[operation][part]) continue;
      expect(decodeParameter(operation, part, encodeParameter(operation, part, value, 3), 3)).toEqual(value);
    }
  });

  test('short messages of any size, byte for byte', () => {
    const argument = fc.record({
      smRpDa: fc.record({ imsi: digits(5, 15) }),
      smRpOa: fc.record({ msisdn: mapAddress }),
      smRpUi: bytes(1, 200),
    });
    holds(
      fc.property(argument, fc.integer({ min: 1, max: 3 }), (value, version) => {
        expect(
          decodeParameter(
            'mtForwardSM',
            'argument',
            encodeParameter('mtForwardSM', 'argument', value, version),
            version,
          ),
        ).toEqual(value);
      }),
    );
  });

  test('TCAP', () => {
    const parameter = bytes(0, 400).map((each) =>
      Buffer.concat([hex('0482'), Buffer.of(each.length >> 8, each.length), each]),
    );
    const component = fc.record({
      type: fc.constantFrom('invoke', 'result', 'error'),
      invokeId: fc.integer({ min: -128, max: 127 }),
      code: fc.nat(300),
      parameter,
    });
    const message = fc.record({
      type: fc.constant('continue'),
      otid: bytes(1, 4),
      dtid: bytes(1, 4),
      components: fc.array(component, { maxLength: 4 }),
    });
    holds(fc.property(message, (value) => void expect(decodeTcap(encodeTcap(value))).toEqual(value)));
  });

  test('SCCP', () => {
    const segmentation = fc.record({ first: fc.boolean(), remaining: fc.nat(15), reference: fc.nat(0xff_ffff) });
    const common = { called: sccpAddress, calling: sccpAddress, data: bytes(1, 200) };
    const message = fc.oneof(
      fc.record({ ...common, type: fc.constant('UDT'), protocolClass: fc.nat(1), returnOnError: fc.boolean() }),
      fc.record({
        ...common,
        type: fc.constant('XUDTS'),
        returnCause: fc.nat(14),
        hopCounter: fc.nat(15),
        segmentation,
      }),
    );
    holds(fc.property(message, (value) => void expect(decodeSccp(encodeSccp(value))).toEqual(value)));
  });

  test('M3UA', () => {
    const label = fc.record({
      opc: fc.nat(16_383),
      dpc: fc.nat(16_383),
      si: fc.nat(15),
      ni: fc.nat(3),
      sls: fc.nat(255),
      data: bytes(0, 300),
    });
    holds(
      fc.property(label, (value) => {
        const { parameters } = decodeM3ua(
          encodeM3ua(Kind.DATA, { routingContext: 1, protocolData: encodeProtocolData(value) }),
        );
        expect(decodeProtocolData(parameters.get(Parameter.protocolData))).toEqual(value);
      }),
    );
  });

  test('the notation of addresses, all of which pass its schema', () => {
    holds(
      fc.property(sccpAddress, (address) => {
        expect(formatSccpAddress(address)).toMatch(new RegExp(SCCP_ADDRESS.pattern, 'u'));
        expect(parseSccpAddress(formatSccpAddress(address))).toEqual(address);
      }),
    );
  });
});

test.each([
  ['type=C7,ri=gt,ssn=6', 'ri=gt needs digits'],
  ['type=C7,pc=5,ssn=6', 'it needs ri=gt or ri=pcssn'],
  ['type=A7,ri=pcssn,pc=5,ssn=6', 'type must be C7'],
  ['ri=pcssn,pc=16384,ssn=6', 'pc must be a point code from 0 to 16383'],
  ['ri=pcssn,ssn=6,colour=red', '"colour" is not one of type, ri'],
])('the address %s fails the schema, and its fault is named', (text, cause) => {
  expect(text).not.toMatch(new RegExp(SCCP_ADDRESS.pattern, 'u'));
  expect(() => parseSccpAddress(text)).toThrow(cause);
});

test('an address may have spaces, a plus and a structured point code', () => {
  expect(parseSccpAddress('type=C7, ri=gt, pc=2-100-3, digits=+447700900100, nature=national')).toEqual({
    ri: 'gt',
    pc: 4899,
    digits: '447700900100',
    nature: 3,
  });
});

test('older versions get only their own fields', () => {
  const { argument } = SAMPLES.mtForwardSM;
  const sent = (version) =>
    Object.keys(
      decodeParameter('mtForwardSM', 'argument', encodeParameter('mtForwardSM', 'argument', argument, version), 3),
    );
  expect(sent(2)).toEqual(['smRpDa', 'smRpOa', 'smRpUi', 'moreMessagesToSend']);
  expect(sent(1)).toEqual(['smRpDa', 'smRpOa', 'smRpUi']);
});

test('extension containers and fields of later releases are relayed as they came', () => {
  const original = hex('301a 8003911122 8101ff 8203913344 a607a005300306012a 9f630107');
  const argument = decodeParameter('sendRoutingInfoForSM', 'argument', original, 3);
  expect(encodeParameter('sendRoutingInfoForSM', 'argument', argument, 3)).toEqual(original);
});

test('a value that cannot be encoded is named', () => {
  const encode = (argument) => () =>
    encodeParameter('mtForwardSM', 'argument', { ...SAMPLES.mtForwardSM.argument, ...argument }, 3);
  expect(encode({ smRpDa: { imsi: '00101x' } })).toThrow('smRpDa: "00101x" holds "x", which is not a digit');
  expect(encode({ smRpUi: undefined })).toThrow('smRpUi is missing');
});

test('indefinite and long-form lengths read like short ones', () => {
  const definite = hex('621a 480101 6c15 a113 020101 020131 300b 0403911122 040491334455');
  const indefinite = hex('6280 48810101 6c80 a180 020101 020131 3080 0403911122 040491334455 0000 0000 0000 0000');
  expect(describeTcap(indefinite)).toEqual(describeTcap(definite));
  expect(describeTcap(definite).components[0].argument.msisdn.digits).toBe('1122');
});

test('a decoded message shows every layer, and a traced one no text', () => {
  const frame = inM3ua(inSccp(openingOf('mtForwardSM')));
  const argumentIn = (each) => describeM3ua(each).protocolData.sccp.tcap.components[0].argument;
  expect(argumentIn(frame).tpdu).toMatchObject({ sender: { address: '447700900001' }, userData: { text: 'Hi' } });
  expect(argumentIn(withoutM3uaText(frame)).tpdu).toMatchObject({
    sender: { address: '447700900001' },
    userData: { text: '@@' },
  });
  expect(argumentIn(withoutM3uaText(inM3ua(inSccp(openingOf('unstructuredSSNotify'))))).ussdString).toBe('0000000000');
});

test.each([
  ['tcap', describeTcap, (each) => each],
  ['sccp', describeSccp, inSccp],
  ['m3ua', (each) => withoutM3uaText(each) && describeM3ua(each), (each) => inM3ua(inSccp(each))],
])('damaged %s is decoded or refused as malformed', (_, decode, wrap) => {
  const outcomes = new Set();
  holds(
    fc.property(damaged(OPERATION_NAMES.map((operation) => wrap(openingOf(operation)))), (each) => {
      try {
        outcomes.add(typeof decode(each));
      } catch (error) {
        expect(error).toBeInstanceOf(MalformedError);
        outcomes.add('refused');
      }
    }),
  );
  expect(outcomes).toEqual(new Set(['object', 'refused']));
});
