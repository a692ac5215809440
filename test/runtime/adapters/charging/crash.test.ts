import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { systemHost } from '../../../../runtime/host/system/system-host.ts';
import { checkPeers } from '../../../../runtime/lab/checks.ts';
import { PeerGroup } from '../../../../runtime/lab/peer-group.ts';
import { Program, SIGNALBOX, until } from '../../../support/namespace.ts';
import { RawAgent } from '../../../support/raw-sip.ts';
import { scratchFolder } from '../../records/fixtures.ts';

const PLUGIN = `
import { Accounting, Charging, defineFeature } from 'signalbox';
export const Pay = defineFeature({
  name: 'Pay',
  summary: 'Debits, and keeps the money only for one number.',
  services: { charging: Charging, accounting: Accounting },
  run({ session, services }) {
    if (session.event.kind === 'charging') return session.event.source.keep();
    session.startTimer('wait', 600000);
    services.accounting.send('EVENT_RECORD', { 'User-Name': session.event.message.callId });
    services.charging.debit({ subscriber: '447700900001', serviceContextId: 'test', serviceIdentifier: 1, units: 1, describe: () => ({}) });
  },
});`;

const SCRIPT = `plan "::::" {
  at SipTransaction_SubscriberCheck { run Pay }
  at SipTransaction_CreditAllocatedPostCC { if session.CalledNumber == "447700900123" { run Pay } }
}`;

test('after kill -9, open debits are refunded once and spooled accounting requests are sent in order', async () => {
  const folder = scratchFolder(onTestFinished);
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  const phone = new RawAgent(`127.0.0.1:${socket.address().port}`);
  const peers = new PeerGroup(systemHost, new Map());
  onTestFinished(() => peers.stop().then(() => socket.close()));
  const sections = {
    plugins: ['./pay.js'],
    sip: { listen: ['udp://127.0.0.1:0'], nextHop: `sip:${phone.address}` },
    admin: { listen: '127.0.0.1:0' },
    charging: { timeoutMs: 30_000 },
  };
  await peers.start(
    checkPeers({ ocs: { answer: [{}, {}, { lost: true }, {}] }, cdf: { switchedOff: true } }),
    sections,
  );
  const files = { 'signalbox.yaml': JSON.stringify(sections), 'pay.js': PLUGIN, 'pay.featurescript': SCRIPT };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const serve = async () => {
    const gateway = new Program(spawn(SIGNALBOX[0], [...SIGNALBOX.slice(1), 'serve', folder], { detached: true }));
    onTestFinished(() => gateway.stop());
    await gateway.printed(/SIP is listening/);
    await gateway.printed(/peer is connected/);
    return gateway;
  };
  const [ocs, cdf] = ['ocs', 'cdf'].map((name) => peers.member(name).peer.state);

  const first = await serve();
  const port = Number(/udp:\/\/127.0.0.1:(\d+)/.exec(first.output)[1]);
  for (const [index, number] of ['123', '124', '125'].entries()) {
    socket.send(
      phone.request('MESSAGE', { 'Call-ID': `m${index}` }, '', `tel:+447700900${number}`).bytes,
      port,
      '127.0.0.1',
    );
    await until('the debit', () => ocs().debits > index);
  }
  // A debit is journalled before it is sent, so the third shows that what came before it is on the disk.
  await first.stop('SIGKILL');
  peers.change('cdf', { switchedOff: false });

  const second = await serve();
  await until('the refunds and the records', () => ocs().refunds === 2 && cdf().records === 3);
  await second.stop('SIGTERM');
  const third = await serve();
  await sleep(1500);
  await third.stop('SIGTERM');
  expect([ocs(), cdf()]).toMatchObject([
    { debits: 3, refunds: 2, duplicates: 1 },
    { records: 3, duplicates: 0 },
  ]);
  expect(peers.messages.filter(({ name }) => name === 'ACR').map(({ data }) => data.avps['User-Name'])).toEqual([
    'm0',
    'm1',
    'm2',
  ]);
}, 120_000);
