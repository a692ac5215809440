import {
  bodyParts,
  digitsOf,
  formatSipAddress,
  formatSipUri,
  parseSipAddress,
  parseSipUri,
  Sdp,
  SipEntity,
  setBodyParts,
} from 'signalbox';
import { describe, expect, test } from 'vitest';
import { tagOf, withTag } from '../../../../runtime/protocols/sip/message/address.ts';
import { sdp } from '../../../support/raw-sip.ts';

test.each([
  'sip:alice@ims.example',
  'sips:+447700900001;npdi@[2001:db8::1]:5061;transport=tls;lr?Subject=x',
  'tel:900123;phone-context=+447700',
  'urn:service:sos',
])('%s is written as it was read', (uri) => {
  expect(formatSipUri(parseSipUri(uri))).toBe(uri);
});

test.each(['', 'alice', 'sip:', 'sip:a@', 'sip:a b@c', 'sip:host:70000'])('"%s" is not a URI', (uri) => {
  expect(parseSipUri(uri)).toBeUndefined();
});

test.each([
  ['tel:+44-7700-900.123;ext=1', '447700900123'],
  ['sip:07700900123@ims.example;user=phone', '07700900123'],
  ['SIP:%2b447700900123;phone-context=ims.example@ims.example', '447700900123'],
  ['sip:alice@ims.example', undefined],
  ['sip:10.0.0.1', undefined],
])('the digits of %s are %s', (uri, digits) => {
  expect(digitsOf(uri)).toBe(digits);
});

test.each([
  ['"A \\"B\\" <c>;tag=no" <sip:a@b;tag=uri>;tag=1', 'A "B" <c>;tag=no', 'sip:a@b;tag=uri', '1'],
  ['Front Desk <tel:+1>', 'Front Desk', 'tel:+1', undefined],
  ['sip:a@b ; TAG = 2;+sip.instance="<urn:x>"', undefined, 'sip:a@b', '2'],
])('the address %s', (text, displayName, uri, tag) => {
  expect(parseSipAddress(text)).toMatchObject({ displayName, uri });
  expect(parseSipAddress(formatSipAddress(parseSipAddress(text)))).toEqual(parseSipAddress(text));
  expect([tagOf(text), tagOf(withTag(text, 'new'))]).toEqual([tag, 'new']);
});

describe('a multipart body', () => {
  const entity = (type, text) => new SipEntity().setBody(type, text);

  test('keeps binary parts, also when they hold the boundary', () => {
    const parts = [
      entity('application/isup', Buffer.from('\0\r\n--boundary\r\n\xff', 'latin1')),
      entity('text/plain', 'hello\r\n'),
    ];
    const whole = new SipEntity();
    setBodyParts(whole, parts);
    expect(bodyParts(whole)).toEqual(parts);
  });

  test('is read with a preamble, bare line feeds, nesting and no last delimiter', () => {
    const inner = '--in\nContent-Type: a/b\n\none\n--in--';
    const text = `preamble\n--o(1)\ncontent-type: multipart/related; boundary=in\n\n${inner}\n--o(1) \nContent-Type: C/D;x=y\n\ntwo`;
    const parts = bodyParts(entity('multipart/mixed;boundary="o(1)"', text));
    expect(parts.map((part) => [part.contentType, part.body.toString()])).toEqual([
      ['a/b', 'one'],
      ['c/d', 'two'],
    ]);
  });

  test('without its boundary names the cause', () => {
    expect(() => bodyParts(entity('multipart/mixed', 'x'))).toThrow('has no boundary');
    expect(() => bodyParts(entity('multipart/mixed;boundary=b', 'x'))).toThrow('does not hold its boundary');
  });
});

test('SDP keeps its lines, and knows the direction of each stream', () => {
  const text = sdp(4000, 'a=curr:qos local none', 'a=sendonly', 'm=video 4002 RTP/AVP 96');
  const description = Sdp.parse(text);
  expect(description.toBuffer().toString()).toBe(text);
  expect(description.media.map((media) => [media.mediaType, description.directionOf(media)])).toEqual([
    ['audio', 'sendonly'],
    ['video', 'sendrecv'],
  ]);
  expect(description.media[0].attributes('curr')).toEqual(['qos local none']);
  expect(description.refusal().media.map(({ lines }) => lines)).toEqual([
    ['m=audio 0 RTP/AVP 0'],
    ['m=video 0 RTP/AVP 96'],
  ]);
  expect(Sdp.parse('hello')).toBeUndefined();
});
