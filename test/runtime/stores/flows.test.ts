import { cpSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { stringify } from 'yaml';
import { startNode } from '../../../runtime/cli/serve/start-node.ts';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { loadProject } from '../../../runtime/project/load-project.ts';
import { CASSANDRA_NEEDS, startCassandra } from '../../support/cassandra.ts';
import { scratchFolder, signalbox, writeFiles } from '../../support/project-folder.ts';
import { testWith } from '../../support/system-tools.ts';

const SMS_GATEWAY = fileURLToPath(new URL('../../../scripts/sms-gateway', import.meta.url));
const ALICE = '+447700900001';
const BOB = '+447700900002';

/** The SMS gateway in its lab, but on the configured store and with nobody registered. */
function gatewayFolder(store: object, id = 1) {
  const folder = scratchFolder();
  cpSync(SMS_GATEWAY, folder, { recursive: true });
  writeFiles(folder, {
    'signalbox.yaml': stringify({
      node: { id },
      sip: { listen: ['udp://127.0.0.1:0'] },
      ss7: { pointCode: 1, links: [{ connect: 'tcp://127.0.0.1:2905', pointCode: 2 }] },
      admin: { listen: '127.0.0.1:0' },
      store,
    }),
    'lab.yaml': stringify({ peers: { store: null }, subscribers: { [ALICE]: null, [BOB]: null } }),
  });
  return folder;
}

async function serve(folder: string) {
  const node = await startNode(await loadProject(folder), { log: silentLogger, watch: false, lab: true });
  onTestFinished(node.stop);
  await eventually(() => expect(node.gateway.unready()).toEqual([]));
  let cursor = 0;
  const api = async (path, body) => {
    const request = { method: body ? 'POST' : 'GET', headers: { 'content-type': 'application/json' } };
    const response = await fetch(`${node.adminUrl}/api/lab/${path}`, { ...request, body: JSON.stringify(body) });
    expect(response.status, await response.clone().text()).toBe(200);
    return response.json();
  };
  return {
    ...node,
    async send(peer, name, details = {}) {
      ({ cursor } = await api(`peers/${peer}/send`, { name, details }));
    },
    /** The data of what a peer has received since the last `send`. */
    received: (peer, name) =>
      eventually(async () => {
        const { messages } = await api(`messages?after=${cursor}`, undefined);
        const found = messages.find((each) => each.peer === peer && each.action === 'received' && each.name === name);
        expect(found, JSON.stringify(messages.map((each) => `${each.peer} ${each.summary}`))).toBeDefined();
        return found.data;
      }),
  };
}

function eventually(check) {
  return vi.waitFor(check, { timeout: 30_000, interval: 50 });
}

async function registerBob(node) {
  await node.send('bob', 'register');
  await node.received('bob', '200');
  await node.received('hlr', 'readyForSM');
}

async function textBob(node, text: string) {
  await node.send('alice', 'text', { to: BOB, text });
  await node.received('alice', 'RP-ACK');
  expect(await node.received('bob', 'text')).toMatchObject({ text });
  return (await node.received('bob', 'RP-DATA')).reference;
}

test('on LMDB, a registration and a message reference survive a restart', async () => {
  const folder = gatewayFolder({});
  const before = await serve(folder);
  await registerBob(before);
  const reference = await textBob(before, 'Before');
  await before.stop();
  expect(await textBob(await serve(folder), 'After')).toBe(reference + 1);
});

testWith(...CASSANDRA_NEEDS)(
  'on Cassandra, two nodes share registrations, routes and references, and fail safely without it',
  async () => {
    const cassandra = await startCassandra();
    onTestFinished(cassandra.stop);
    const folders = [1, 2].map((id) => gatewayFolder({ cassandra: cassandra.settings }, id));
    await expect(serve(folders[0])).rejects.toThrow('signalbox store create-schema');
    expect(await signalbox('store', 'create-schema', folders[0], '--replicas', '1')).toMatchObject({ status: 0 });
    const [one, other] = [await serve(folders[0]), await serve(folders[1])];

    await registerBob(one);
    const reference = await textBob(other, 'By the other node');
    await one.send('smsc', 'sendRoutingInfoForSM', { to: BOB });
    const { imsi } = await one.received('smsc', 'result');
    await other.send('smsc', 'mtForwardSM', { imsi, from: ALICE, text: 'Routed by one, delivered by the other' });
    expect(await other.received('bob', 'RP-DATA')).toMatchObject({ reference: reference + 1 });
    await other.received('smsc', 'result');

    await other.send('bob', 'deregister');
    expect(await other.received('hlr', 'anyTimeModification')).toMatchObject({
      modificationRequestForIpSmGwData: { modifyRegistrationStatus: 'deactivate' },
    });
    await one.send('smsc', 'text', { to: BOB, from: ALICE, text: 'No longer over SIP' });
    await one.received('msc', 'mtForwardSM');

    await cassandra.kill();
    await eventually(() =>
      expect(one.gateway.unready()).toEqual([expect.stringContaining('Cassandra is unavailable')]),
    );
    await one.send('bob', 'register');
    await one.received('bob', '500');
    await one.send('smsc', 'sendRoutingInfoForSM', { to: BOB });
    expect(await one.received('smsc', 'error')).toMatchObject({ error: 'systemFailure' });
  },
  240_000,
);
