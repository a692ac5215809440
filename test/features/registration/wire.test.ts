import { fileURLToPath } from 'node:url';
import { openProject } from 'signalbox/testing';
import { expect } from 'vitest';
import { testWith } from '../../support/system-tools.ts';
import { dissect } from '../../support/tshark.ts';

testWith('tshark', 'text2pcap')('tshark reads what registration, SMMA and USSI send', async () => {
  const project = await openProject(fileURLToPath(new URL('../../../scripts/sms-gateway', import.meta.url)));
  const sent = { m3ua: [], sip: [] };
  await project.simulate({ peers: { alice: { number: '+447700900001' }, hlr: {} } }, async ({ step, traces }) => {
    await step('alice sends register');
    await step('alice sends RP-SMMA');
    await step('alice sends ussd', { text: '*100*1#', language: 'fr' });
    await step('alice sends deregister');
    for (const { protocol, direction, base64 } of traces().flatMap(({ steps }) => steps)) {
      if (direction === 'out' && base64) sent[protocol]?.push(Buffer.from(base64, 'base64'));
    }
  });
  const read = (framing, fields) => {
    const packets = dissect(framing, sent[framing], fields);
    expect(packets.flatMap(({ complaints }) => complaints)).toEqual([]);
    return packets.map((packet) => Object.values(packet.fields).flat().join(' '));
  };

  const map = ['gsm_old.localValue', 'gsm_map.ms.modifyRegistrationStatus', 'gsm_map.sm.alertReason'];
  expect(read('m3ua', [...map, 'gsm_map.cbs.coding_grp0_lang', 'gsm_map.ussd_string', 'e164.msisdn'])).toEqual([
    '65 1 447700900001 447700900500', // anyTimeModification: activate
    '45 447700900001 447700900500',
    '66 0', // readyForSM: ms-Present
    '45 447700900001 447700900500',
    '66 1', // readyForSM: memoryAvailable
    '59 3 *100*1#\r 447700900001 447700900500 447700900001', // USSD in French; a CR fills seven spare bits
    '65 0 447700900001 447700900500', // anyTimeModification: deactivate
  ]);
  const sip = ['sip.Method', 'sip.Status-Code', 'gsm_a.rp.msg_type', 'sdp.media.port', 'xml.cdata'];
  expect(read('sip', sip)).toEqual(['200', '202', 'MESSAGE 0x03', '200 0', 'BYE fr Your balance is 10.00', '200']);
});
