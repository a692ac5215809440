import fc from 'fast-check';
import { isSameDevice, parseSipMessage, SipRequest, SipSyntaxError, supportsSmsOverIp } from 'signalbox';
import { expect, test } from 'vitest';
import { readThirdPartyRegister } from '../../../features/registration/third-party-register.ts';

const CONTACT = '<sip:[2001:db8::1]:5060>;+g.3gpp.smsip;+sip.instance="<urn:gsma:imei:90420156-025763-0>"';
const IDENTITIES = '<sip:alice@ims.example.com>, <tel:+44-7700-900001>';
const REGISTER = `REGISTER sip:ims.example.com SIP/2.0
To: <sip:001010000000001@ims.example.com>
Call-ID: phone-1
Contact: ${CONTACT};expires=600000
Authorization: Digest username="001010000000001@ims.example.com", realm="ims.example.com"
P-Access-Network-Info: 3GPP-E-UTRAN-FDD; utran-cell-id-3gpp=0010100010019B01
P-Visited-Network-ID: "visited.example.net"
Content-Length: 0
`;
const RESPONSE = `SIP/2.0 200 OK
Call-ID: phone-1
Contact: <sip:192.0.2.9>;expires=7000, ${CONTACT};expires=3600;pub-gruu="sip:alice@ims.example.com;gr=1"
P-Associated-URI: ${IDENTITIES}
Content-Length: 0
`;
const part = (content, type = 'message/sip') => `--b\nContent-Type: ${type}\n\n${content}\n`;
const CLEAN = `${part(REGISTER)}${part(RESPONSE)}--b--\n`;
const crlf = (text) => text.replaceAll('\n', '\r\n');

function read(body, headers = {}) {
  const request = new SipRequest('REGISTER', 'sip:gateway.example.com').setBody('multipart/mixed;boundary=b', body);
  const outer = {
    To: '<sip:alice@ims.example.com>',
    'Call-ID': 'scscf',
    Contact: '<sip:scscf.example.com>',
    Expires: '7000',
  };
  for (const [name, value] of Object.entries({ ...outer, ...headers })) request.set(name, value);
  return readThirdPartyRegister(parseSipMessage(request.toBuffer()));
}

const EXPECTED = {
  callId: 'phone-1',
  privateId: '001010000000001@ims.example.com',
  publicIds: ['sip:alice@ims.example.com', 'tel:+44-7700-900001'],
  contacts: [`${CONTACT};expires=3600;pub-gruu="sip:alice@ims.example.com;gr=1"`],
  expiresSeconds: 3600,
  msisdn: '447700900001',
  isOneDevice: true,
  visitedNetworkId: 'visited.example.net',
  accessNetworkInfo: ['3GPP-E-UTRAN-FDD; utran-cell-id-3gpp=0010100010019B01'],
};
const withIdentities = (list) => crlf(CLEAN.replace(IDENTITIES, list));

test.each([
  ['a clean body', crlf(CLEAN)],
  ['bare line feeds', CLEAN],
  ['no last boundary', crlf(part(REGISTER) + part(RESPONSE))],
  ['a preamble, and the response first', crlf(`Ignore this.\n${part(RESPONSE)}${part(REGISTER)}--b--`)],
  [
    'blank lines before a message, and none after',
    crlf(`${part(`\n\n${REGISTER.trim()}`)}${part(RESPONSE.trim())}--b--`),
  ],
  ['a wrong Content-Length inside', crlf(CLEAN.replaceAll('Content-Length: 0', 'l: 250'))],
  ['a part twice', crlf(part(REGISTER) + CLEAN)],
  ['identities without a comma', withIdentities('<sip:alice@ims.example.com> <tel:+44-7700-900001>')],
  ['identities without brackets', withIdentities('sip:alice@ims.example.com,tel:+44-7700-900001,')],
  [
    'display names and parameters',
    withIdentities('"A, <sip:x@y>" <sip:alice@ims.example.com>;p=1,, Al <tel:+44-7700-900001>'),
  ],
  [
    'identities on two lines, one repeated',
    withIdentities(`<sip:alice@ims.example.com>\nP-Associated-URI: ${IDENTITIES}`),
  ],
])('%s gives the same registration', (_name, body) => {
  expect(read(body)).toMatchObject({ ...EXPECTED, oddities: [] });
});

test.each([
  [crlf(part(REGISTER, 'text/plain') + part(RESPONSE)), 'not marked as message/sip'],
  [withIdentities(`${IDENTITIES}, <mailto:alice@example.com>`), 'not a sip or tel URI'],
  [withIdentities(`+447700900009, ${IDENTITIES}`), 'not a sip or tel URI'],
])('odd body %# is used, and the oddity reported', (body, oddity) => {
  expect(read(body)).toMatchObject({ ...EXPECTED, oddities: [expect.stringContaining(oddity)] });
});

test.each([
  [CLEAN.replaceAll('--b', '--c'), 'does not hold its boundary'],
  [part(REGISTER.replace('phone-1', 'phone-2')) + CLEAN, 'more than one REGISTER'],
  [CLEAN.replace('200 OK', '401 Unauthorized'), 'The included response is a 401'],
  [CLEAN.replace('REGISTER sip', 'INVITE sip'), 'not a REGISTER'],
  [part('nonsense'), 'In the included message'],
  [CLEAN.replace('expires=3600', 'expires=-1'), 'not a whole number of seconds'],
  [CLEAN.replace(`Contact: ${CONTACT}`, 'Contact: <sip:unclosed'), 'Contact of the registration is malformed'],
  [CLEAN.replaceAll('phone-1', 'x'.repeat(257)), 'Call-ID is longer than 256'],
  [withIdentities(Array.from({ length: 201 }, (_, n) => `<sip:${n}@example.com>`).join()), 'More than 200'],
])('doubtful body %# is refused with its cause', (body, cause) => {
  expect(() => read(body)).toThrow(cause);
});

test('takes the number from the service information when no identity has it', () => {
  const info = part(
    '<ims-3gpp version="1"><service-info> 447700900001 </service-info></ims-3gpp>',
    'application/3gpp-ims+xml',
  );
  expect(read(info + part(REGISTER))).toMatchObject({
    msisdn: '447700900001',
    publicIds: ['sip:alice@ims.example.com', 'tel:+447700900001'],
    hasWholeSet: false,
    expiresSeconds: 7000,
  });
});

test('one device leaves while the outer Expires speaks for another; a wildcard or no body speaks for all', () => {
  expect(read(CLEAN.replace('expires=600000', 'expires=0'))).toMatchObject({ expiresSeconds: 0, isOneDevice: true });
  expect(read(part(REGISTER.replace(/Contact: .*/, 'Contact: *')))).toMatchObject({
    expiresSeconds: 0,
    isOneDevice: false,
  });
  expect(read('', { 'Content-Type': [], Expires: '0' })).toMatchObject({ expiresSeconds: 0, isOneDevice: false });
});

test('the feature tag counts only as a parameter of the Contact', () => {
  const supports = (contact) => supportsSmsOverIp({ contacts: [contact] });
  expect(['<sip:a>; +G.3GPP.SMSIP', '<sip:a>;+g.3gpp.smsip="TRUE";q=1'].map(supports)).toEqual([true, true]);
  const without = ['<sip:a>;+g.3gpp.smsip="FALSE"', '<sip:a>;+g.3gpp.smsip-msisdnless', '";+g.3gpp.smsip" <sip:a>'];
  expect(without.map(supports)).toEqual([false, false, false]);
});

test('a restarted phone is the same device, and a second one on the same subscription is not', () => {
  const phone = read(CLEAN);
  expect(isSameDevice(phone, read(CLEAN.replaceAll('phone-1', 'restarted').replaceAll('::1', '::2')))).toBe(true);
  expect(isSameDevice(phone, read(CLEAN.replaceAll('phone-1', 'watch').replaceAll('025763', '999999')))).toBe(false);
});

test('a damaged body is read or refused, never anything else', () => {
  const damaged = fc.property(fc.nat(CLEAN.length), fc.nat(40), fc.string({ maxLength: 3 }), (at, cut, text) => {
    try {
      read(CLEAN.slice(0, at) + text + CLEAN.slice(at + cut));
    } catch (error) {
      expect(error).toBeInstanceOf(SipSyntaxError);
    }
  });
  fc.assert(damaged, { seed: 1, numRuns: 2000 });
});
