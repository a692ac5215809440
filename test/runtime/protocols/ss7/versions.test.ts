// The octets here follow the ASN.1 of GSM 09.02, TS 29.002 and TS 29.078, not the encoder.
import { expect, test, vi } from 'vitest';
import { describeTcap } from '../../../../runtime/protocols/ss7/describe.ts';
import { decodeError, encodeError } from '../../../../runtime/protocols/ss7/operations/errors.ts';
import { dialogueResponse } from '../../../../runtime/protocols/ss7/tcap/dialogue-portion.ts';
import { encodeTcap } from '../../../../runtime/protocols/ss7/tcap/message.ts';
import { decodeParameter, encodeParameter } from '../../../../runtime/protocols/ss7/tcap/parameters.ts';
import { openingOf } from './damage.ts';
import { ask, hex, stackAndPeer } from './network.ts';

const IMSI = '001017700900002';
const IMSI_OCTETS = '00017107900000f2';
const argumentOf = (operation, text, version) => decodeParameter(operation, 'argument', hex(text), version);
const relayed = (operation, text, from, to = from) =>
  encodeParameter(operation, 'argument', argumentOf(operation, text, from), to);

test('version 1 of the MT relay is offered as shortMsgRelay', async () => {
  const { peer, openings, wait } = await stackAndPeer();
  await peer.sendSccp({ data: openingOf('mtForwardSM') });
  openings[0].dialogue.refuse(1);
  await wait();
  expect(peer.takeTcap()).toMatchObject([{ type: 'abort', dialogue: { oid: '0.4.0.0.1.0.21.1' } }]);
});

test.each([
  ['a phone', `8008${IMSI_OCTETS} 840791447700091000`, 'shortMsgMTRelay'],
  ['a service centre', '840791447700091000 820791447700090010', 'shortMsgMORelay'],
])('a forwardSM of version 1 to %s has its direction when admission is asked', async (_to, addresses, name) => {
  const { peer, stack } = await stackAndPeer();
  const admits = vi.spyOn(stack.listener, 'admits').mockReturnValue(false);
  const content = hex(`${addresses} 040100`);
  const parameter = Buffer.concat([Buffer.of(0x30, content.length), content]);
  const components = [{ type: 'invoke', invokeId: 1, code: 46, parameter }];
  await peer.sendSccp({ data: encodeTcap({ type: 'begin', otid: Buffer.of(1), components }) });
  expect(admits.mock.calls).toMatchObject([[{}, { name, version: 1 }]]);
  expect(peer.takeTcap()).toMatchObject([{ type: 'abort' }]);
});

test.each([
  ['msPresent', [{ type: 'begin', components: [{ code: 48, argument: { imsi: IMSI } }] }], 'result'],
  ['memoryAvailable', [], 'failure'],
])('readyForSM for %s, refused by an HLR of version 1', async (alertReason, sentAgain, outcome) => {
  const { peer, stack, wait } = await stackAndPeer();
  const { told } = ask(stack, 'mwdMngt', 'readyForSM', { imsi: IMSI, alertReason });
  await wait();
  const [{ otid }] = peer.takeTcap();
  await peer.sendSccp({ data: encodeTcap({ type: 'abort', dtid: hex(otid), abortCause: 3, components: [] }) });
  expect(peer.takeTcap()).toMatchObject(sentAgain);
  expect([told, stack.dialogues.size]).toMatchObject([[{ components: [{ type: outcome }] }], 0]);
});

test('noteSubscriberPresent carries the bare IMSI', () => {
  expect(relayed('readyForSM', `0408${IMSI_OCTETS}`, 1)).toEqual(hex(`0408${IMSI_OCTETS}`));
  expect(relayed('readyForSM', `0408${IMSI_OCTETS}`, 1, 2)).toEqual(hex(`300d 8008${IMSI_OCTETS} 0a0100`));
});

test('version 1 may route by roaming number', () => {
  const result = decodeParameter('sendRoutingInfoForSM', 'result', hex(`3011 0408${IMSI_OCTETS} a005 8003914477`), 1);
  expect(result.locationInfoWithLmsi.networkNodeNumber.digits).toBe('4477');
  expect(argumentOf('mtForwardSM', '300d 8303914477 8403911122 040100', 1).smRpDa.roamingNumber.digits).toBe('4477');
});

test('setMessageWaitingData gains the outcome that later versions require', () => {
  const addresses = '0403911122 0403913344';
  expect(relayed('reportSMDeliveryStatus', `300a ${addresses}`, 1)).toEqual(hex(`300a ${addresses}`));
  expect(relayed('reportSMDeliveryStatus', `300a ${addresses}`, 1, 3)).toEqual(hex(`300d ${addresses} 0a0101`));
});

test.each([
  ['sendRoutingInfoForSM', 35],
  ['reportSMDeliveryStatus', 36],
  ['mtForwardSM', 36],
])('in version 1, dataMissing in %s is the error %i', (operation, code) => {
  expect(encodeError({ name: 'dataMissing' }, operation, 1).code).toBe(code);
});

test('an absent subscriber may come with an IMSI, and with the flags of 5G', () => {
  expect(decodeError(6, hex(`300a 8108${IMSI_OCTETS}`), 3)).toEqual({
    name: 'absentSubscriberSM',
    code: 6,
    imsi: IMSI,
  });
  expect(argumentOf('informServiceCentre', '3004 0302020c', 3).mwStatus).toEqual(['mnr5gSet', 'mnr5gn3gSet']);
});

test('fields that are not described keep their place, and stay out of other versions', () => {
  // iPSSPCapabilities and bearerCapability lie between serviceKey and eventTypeBCSM.
  const initialDp = '3013 800107 880100 bb05 80038090a3 9c0102 bf3b00';
  for (const phase of [2, 3, 4]) expect(relayed('initialDP', initialDp, phase)).toEqual(hex(initialDp));
  expect(relayed('initialDP', initialDp, 4, 3)).toEqual(hex('3006 800107 9c0102'));
  const alert = `3014 0403911122 0403913344 0408${IMSI_OCTETS}`;
  expect(relayed('alertServiceCentre', alert, 2)).toEqual(hex(alert));
});

test.each([
  ['0b', 11],
  ['0c', 'termAttemptAuthorized'],
  ['0d', 'tBusy'],
  ['0e', 'tNoAnswer'],
])('the detection point %s is %s', (octet, name) => {
  expect(argumentOf('initialDP', `3006 800107 9c01${octet}`, 3).eventTypeBcsm).toBe(name);
});

test('a dialled string may fill 41 octets', () => {
  const { calledPartyBcdNumber } = argumentOf('initialDP', `302f 800107 9f3829 81${'21'.repeat(40)}`, 3);
  expect(calledPartyBcdNumber.digits).toBe('12'.repeat(40));
});

test('releaseCall has two forms', () => {
  for (const text of ['04028091', 'a204 80028091']) expect(argumentOf('releaseCall', text, 4).cause).toBe(17);
});

test("CAP's errors are not taken for MAP's", () => {
  const dialogue = dialogueResponse('0.4.0.0.1.23.3.4', true);
  const bytes = encodeTcap({
    type: 'end',
    dtid: hex('01'),
    dialogue,
    components: [{ type: 'error', invokeId: 1, code: 6 }],
  });
  expect(describeTcap(bytes).components[0].error.name).toBe('missingCustomerRecord');
});
