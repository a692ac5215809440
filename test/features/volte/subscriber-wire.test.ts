import { openProject } from 'signalbox/testing';
import { expect } from 'vitest';
import { ShClient } from '../../../runtime/adapters/subscribers/sh-client.ts';
import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { DiameterApplication, DiameterCommand } from '../../../runtime/protocols/diameter/dictionary/commands.ts';
import { DiameterNode } from '../../../runtime/protocols/diameter/peer/node.ts';
import { testWith } from '../../support/system-tools.ts';
import { dissect } from '../../support/tshark.ts';

const test = testWith('tshark', 'text2pcap');

function read(framing, messages, fields) {
  const packets = dissect(framing, messages, fields);
  expect(packets.flatMap(({ complaints }) => complaints)).toEqual([]);
  return packets.map((packet) => Object.values(packet.fields).flat().join(' '));
}

test('tshark reads the Sh messages', async () => {
  const applications = [DiameterApplication.Sh];
  const hss = new DiameterNode(systemHost, { originHost: 'hss.example.net', originRealm: 'example.net', applications });
  const peers = [{ remote: await hss.listen({ address: '127.0.0.1', port: 0 }), realms: ['*'] }];
  const node = new DiameterNode(systemHost, {
    originHost: 'as.example.com',
    originRealm: 'example.com',
    applications,
    peers,
  });
  const sent = [];
  try {
    for (const command of [DiameterCommand.UserData, DiameterCommand.SubscribeNotifications]) {
      hss.handle(DiameterApplication.Sh, command, ({ message, answer }) => {
        sent.push(Buffer.from(message.bytes));
        answer({ 'Result-Code': 2001 });
      });
    }
    await expect.poll(() => node.reaches(DiameterApplication.Sh, 'example.net'), { timeout: 20_000 }).toBe(true);
    const client = new ShClient(node, { realm: 'example.net', timeoutMs: 20_000 });
    client.onNotification(() => {});
    await client.repositoryData('tel:+447700900002', 'MMTEL-Services', {});
    await client.userState('tel:+447700900002', {});
    await client.subscribe('tel:+447700900002', 'MMTEL-Services', Date.parse('2030-01-01T13:00:00Z'));
    const avps = {
      'Session-Id': 'hss;1',
      'Destination-Realm': 'example.com',
      'User-Identity': { 'Public-Identity': 'tel:+447700900002' },
    };
    const notification = { application: DiameterApplication.Sh, command: DiameterCommand.PushNotification, avps };
    sent.push((await hss.request(notification, { timeoutMs: 20_000 })).bytes);
  } finally {
    await node.stop();
    await hss.stop();
  }
  const fields = [
    'cmd.code',
    'Auth-Application-Id',
    'Auth-Session-State',
    'Public-Identity',
    'Data-Reference',
    'Service-Indication',
    'Subs-Req-Type',
    'Send-Data-Indication',
    'Result-Code',
  ];
  const indication = Buffer.from('MMTEL-Services').toString('hex');
  expect(
    read(
      'diameter',
      sent,
      fields.map((field) => `diameter.${field}`),
    ),
  ).toEqual([
    `306 16777217 1 tel:+447700900002 0 ${indication}`,
    '306 16777217 1 tel:+447700900002 11',
    `308 16777217 1 tel:+447700900002 0 ${indication} 0 1`,
    '309 16777217 1 2001',
  ]);
}, 60_000);

test('tshark reads the MAP and CAP messages', async () => {
  const trigger = {
    triggerDetectionPoint: 12,
    serviceKey: 7,
    gsmScfAddress: '+447700900400',
    defaultCallHandling: 'releaseCall',
  };
  const scenario = {
    peers: {
      alice: { number: '+447700900001' },
      bob: { number: '+447700900002', on: { INVITE: 486 } },
      hlr: {},
      msc: {},
      hss: {},
    },
    subscribers: {
      '+447700900001': { registered: true },
      '+447700900002': { hlr: { subscription: { camelSubscriptionInfo: { tCsi: { tdpDataList: [trigger] } } } } },
    },
    settings: {
      VolteLoadServiceConfig: { subscriberDataSource: 'HLR', retrieveHlrRoamingStatus: true },
      FetchIMCSI: { terminatingTdp: 12 },
    },
  };
  const messages = { in: [], out: [] };
  await (await openProject('scripts/volte')).simulate(scenario, async ({ step, traces }) => {
    await step('alice sends INVITE', { to: '+447700900002', route: 'oc-charge-mode=cap' });
    await step('alice receives 486');
    await step('msc sends initialDP', { from: '+447700900002', to: '+447700900001', terminating: true });
    await step('msc sends initialDP', { from: '+447700900002', to: '+447700900001' });
    await step('msc sends initialDP', { from: '+447700900666', to: '+447700900001' });
    for (const { protocol, direction, base64 } of traces().flatMap(({ steps }) => steps)) {
      if (protocol === 'm3ua') messages[direction].push(Buffer.from(base64, 'base64'));
    }
  });
  const map = [
    'ms.ss_Code',
    'ss.ss_Code',
    'ms.odb_element',
    'ms.cw_Info_element',
    'ms.clip_Info_element',
    'ms.clir_Info_element',
    'ms.hold_Info_element',
    'ms.locationInformation_element',
    'ms.requestedCAMEL_SubscriptionInfo',
  ];
  const cap = ['camel.local', 'isup.called', 'camel.cause_indicator'];
  const csi = ['t_BcsmTriggerDetectionPoint', 'serviceKey', 'defaultCallHandling'].map(
    (field) => `gsm_map.ms.${field}`,
  );
  const lines = read(
    'm3ua',
    [...messages.out, messages.in[3]],
    ['gsm_old.localValue', ...map.map((field) => `gsm_map.${field}`), ...csi, 'e164.msisdn', ...cap],
  );
  expect(lines).toEqual([
    '62 33 1 1 1 1 1 447700900002 447700900500', // the subscription, with unconditional forwarding
    '62 40 447700900002 447700900500', // conditional forwarding
    '71 1 447700900002 447700900500', // the location
    '62 1 447700900002 447700900500', // the T-CSI
    '20 999447700900001', // connect
    '31', // continue
    '22 21', // releaseCall
    '62 12 7 1 447700900400', // the T-CSI that the HLR gives
  ]);
}, 60_000);
