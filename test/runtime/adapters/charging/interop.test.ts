import { once } from 'node:events';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { openProject } from 'signalbox/testing';
import { expect, onTestFinished, test } from 'vitest';
import { systemHost } from '../../../../runtime/host/system/system-host.ts';
import { VirtualHost } from '../../../../runtime/host/virtual/virtual-host.ts';
import { describeValue } from '../../../../runtime/protocols/diameter/codec/describe.ts';
import { decodeMessage } from '../../../../runtime/protocols/diameter/codec/message.ts';
import { STANDARD_DICTIONARY } from '../../../../runtime/protocols/diameter/dictionary/dictionary.ts';
import { Link } from '../../../../runtime/protocols/diameter/peer/link.ts';
import { CALL_PLAN } from '../../../features/charging/call-plan.ts';
import { Namespace, SIGNALBOX, until } from '../../../support/namespace.ts';
import { testWith } from '../../../support/system-tools.ts';
import { dissect } from '../../../support/tshark.ts';
import { TSHARK_NAMES } from '../../protocols/diameter/samples.ts';
import { CHARGE_EVERYTHING, startSmsGateway } from './sms-gateway.ts';

const require = createRequire(import.meta.url);
const PEERS = { alice: { number: '+447700900001' }, bob: { number: '+447700900002' }, hlr: {}, msc: {} };
const SUBSCRIBERS = { '447700900002': { registered: true, imsi: '001010000000002' } };

test('debit and refund work against a charging server built on the npm package diameter', async () => {
  const dictionary = require('diameter/lib/diameter-dictionary.js');
  const { getAvpByCodeAndVendorId: builtIn } = dictionary;
  dictionary.getAvpByCodeAndVendorId = (code, vendorId) => {
    // It also lacks one AVP of 3GPP, Session-Priority.
    const ours = (vendorId === 19808 || code === 650) && STANDARD_DICTIONARY.find(vendorId, code);
    return ours
      ? { code, vendorId, name: ours.name, type: ours.type === 'Grouped' ? 'Grouped' : 'OctetString', flags: {} }
      : builtIn(code, vendorId);
  };
  const find = (avps, ...path) => path.reduce((group, name) => group.find(([each]) => each === name)[1], avps);
  const seen = [];
  const errors = [];
  let balance = 1;
  const server = require('diameter').createServer({}, (socket) => {
    socket.on('error', (error) => errors.push(error));
    socket.on('diameterMessage', ({ message: { command, body }, response, callback }) => {
      let result = 2001;
      if (command === 'Credit-Control') {
        const action = find(body, 'Requested-Action');
        const units = Number(
          find(body, 'Multiple-Services-Credit-Control', 'Requested-Service-Unit', 'CC-Service-Specific-Units'),
        );
        if (action === 'DIRECT_DEBITING' && balance < units) result = 4012;
        else balance += action === 'DIRECT_DEBITING' ? -units : units;
        seen.push([action, find(body, 'Subscription-Id', 'Subscription-Id-Data'), balance, result]);
      }
      response.body.push(
        ['Result-Code', result],
        ['Origin-Host', 'ocs.example.org'],
        ['Origin-Realm', 'example.org'],
        ['Auth-Application-Id', 4],
      );
      callback(response);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const world = await startSmsGateway(
    systemHost,
    { peers: { ...PEERS, smsc: { on: { moForwardSM: ['systemFailure', 'accept'] } } }, settings: CHARGE_EVERYTHING },
    {
      sip: { listen: ['udp://127.0.0.1:0'] },
      diameter: { peers: [{ address: `tcp://127.0.0.1:${server.address().port}` }] },
      charging: { realm: 'example.org', timeoutMs: 20_000 },
    },
  );
  onTestFinished(() => world.stop().then(() => server.close()));
  await until('the links', () => world.gateway.unready().length === 0);
  for (const requests of [2, 3, 4]) {
    world.send('alice', 'text', { to: '+447700900002', text: 'Hello' });
    await until(
      'the session',
      () => errors.length > 0 || (seen.length === requests && world.gateway.engine.sessions.size === 0),
    );
  }
  expect(errors).toEqual([]);
  expect(seen).toEqual([
    ['DIRECT_DEBITING', '447700900001', 0, 2001],
    ['REFUND_ACCOUNT', '447700900001', 1, 2001],
    ['DIRECT_DEBITING', '447700900001', 0, 2001],
    ['DIRECT_DEBITING', '447700900001', 0, 4012],
  ]);
  expect(world.stateOf('smsc').submitted).toBe(1);
}, 60_000);

testWith('freeDiameterd', 'openssl', 'network namespaces')(
  'freeDiameter exchanges capabilities, watches and relays',
  () =>
    Namespace.run(async (namespace) => {
      namespace.exec(
        ...'openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=relay.example.com -keyout key -out cert'.split(' '),
      );
      // freeDiameter will not start with only 127.0.0.1, so the loopback interface gets a second address.
      namespace.exec(...'ip address add 192.0.2.1/32 dev lo'.split(' '));
      namespace.write({
        'relay.conf': `Identity = "relay.example.com"; Realm = "example.com"; Port = 3868; SecPort = 0; No_SCTP; TwTimer = 6;
        ListenOn = "192.0.2.1";
        TLS_Cred = "cert", "key"; TLS_CA = "cert";
        ConnectPeer = "gateway.example.net" { No_TLS; ConnectTo = "192.0.2.1"; Port = 1; };
        ConnectPeer = "ocs.example.org" { No_TLS; ConnectTo = "192.0.2.1"; Port = 3869; TcTimer = 1; };`,
      });
      const relay = namespace.start('freeDiameterd', '-c', 'relay.conf');
      await namespace.listening(3868);
      const nodes = namespace.start(
        ...SIGNALBOX.slice(0, -1),
        fileURLToPath(new URL('relayed-nodes.ts', import.meta.url)),
      );
      expect(await nodes.exited, nodes.output + relay.output).toBe(0);
      expect(JSON.parse(nodes.output)).toEqual({
        answer: { result: 2001, from: 'ocs.example.org' },
        routeRecord: 'gateway.example.net',
        otherRealm: 'cannot reach the realm example.invalid: the peer answered 3002',
        keptLinks: [true, true],
        gatewayHeard: ['CEA 2001', 'CCA 2001', 'CCA 3002', 'DWA 2001', 'DPA 2001'].sort(),
        serverHeard: ['CER', 'CCR DIRECT_DEBITING', 'DWR', 'DPA 2001'].sort(),
      });
    }),
  90_000,
);

/** The standard AVPs of a message, as tshark should show them. */
function expectedFields(avps, fields = {}) {
  for (const avp of avps.entries()) {
    const { name, type, vendor, values } = avp.definition;
    if (vendor === 19808) continue;
    const field = `diameter.${TSHARK_NAMES[name] ?? name}`;
    fields[field] ??= [];
    if (type === 'Grouped') expectedFields(avp.value, fields);
    else if (type === 'Time') fields[field].push(avp.value.getTime());
    else if (type === 'Address')
      fields[field].push(/^\d+$/.test(avp.value) ? `0008${Buffer.from(avp.value).toString('hex')}` : '00017f000001');
    else fields[field].push(String(values?.[avp.value] ?? describeValue(avp)));
  }
  return fields;
}

testWith('tshark', 'text2pcap')(
  'tshark reads every standard AVP of every kind of message as we meant it',
  async () => {
    const sent = [];
    const { send, reply } = Link.prototype;
    Link.prototype.send = function (...args) {
      sent.push(send.apply(this, args));
      return sent.at(-1);
    };
    Link.prototype.reply = function (message) {
      sent.push(message);
      reply.call(this, message);
    };
    onTestFinished(() => void Object.assign(Link.prototype, { send, reply }));

    const host = new VirtualHost();
    const world = await startSmsGateway(host, {
      peers: { ...PEERS, smsc: { on: { moForwardSM: 'systemFailure' } }, ocs: {} },
      subscribers: SUBSCRIBERS,
      settings: CHARGE_EVERYTHING,
    });
    world.send('alice', 'text', { to: '+447700900002', text: 'Hello' });
    world.send('smsc', 'text', { from: 'Bank', to: '+447700900002', text: 'Long '.repeat(40) });
    world.send('smsc', 'text', { to: '+447700900002', tpdu: '06070c91447700090010621040214365006210402143750000' });
    await host.clock.advance(60_000);
    await world.stop();

    const calls = await openProject({
      files: { 'calls.featurescript': CALL_PLAN('run SessionCharging run OfflineCharging') },
    });
    await calls.simulate(
      { peers: { alice: PEERS.alice, bob: PEERS.bob, ocs: {}, cdf: { interimSeconds: 30 } } },
      async ({ step }) => {
        const headers = {
          'P-Charging-Vector': 'icid-value="abc123";orig-ioi=example.net',
          'P-Access-Network-Info': '3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000001',
          'P-Asserted-Service': 'urn:urn-7:3gpp-service.ims.icsi.mmtel',
        };
        await step('alice sends INVITE', { to: '+447700900002', headers });
        for (const text of ['bob sends 200', 'wait 70s', 'ocs sends RAR', 'ocs sends ASR']) await step(text);
      },
    );

    const expected = sent.map(({ bytes }) => expectedFields(decodeMessage(bytes).avps));
    const packets = dissect(
      'diameter',
      sent.map(({ bytes }) => bytes),
      [...new Set(expected.flatMap(Object.keys))],
    );
    for (const [index, { fields, complaints }] of packets.entries()) {
      expect(complaints.filter((text) => !/^Unknown Vendor|vendor=Open Cloud/.test(text))).toEqual([]);
      for (const [field, values] of Object.entries(expected[index])) {
        const read = fields[field].map((text) =>
          /^([0-9a-f]{2}:)+[0-9a-f]{2}$/.test(text) ? text.replaceAll(':', '') : text,
        );
        if (values.length === 0) expect(read, field).not.toEqual([]);
        else expect(typeof values[0] === 'number' ? read.map(Date.parse) : read, field).toEqual(values);
      }
    }
    const valuesOf = (name) => [...new Set(expected.flatMap((fields) => fields[`diameter.${name}`] ?? []))];
    expect(new Set(sent.map(({ command }) => command))).toEqual(new Set([257, 258, 271, 272, 274, 280, 282]));
    expect(
      ['Address-Data', 'IMS-Charging-Identifier', 'SM-User-Data-Header', 'SM-Status', 'Accounting-Record-Type'].map(
        valuesOf,
      ),
    ).toEqual([
      ['447700900002', '447700900001', 'Bank'],
      expect.arrayContaining(['abc123']),
      ['050003010201', '050003010202'],
      ['00'],
      ['2', '3', '4'],
    ]);
  },
  60_000,
);
