import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { systemHost } from '../../../../runtime/host/system/system-host.ts';
import { VirtualHost } from '../../../../runtime/host/virtual/virtual-host.ts';
import { AvpList } from '../../../../runtime/protocols/diameter/codec/avp-list.ts';
import { Framer } from '../../../../runtime/protocols/diameter/codec/framer.ts';
import { DiameterMessage, encodeMessage } from '../../../../runtime/protocols/diameter/codec/message.ts';
import { STANDARD_DICTIONARY } from '../../../../runtime/protocols/diameter/dictionary/dictionary.ts';
import { DiameterNode } from '../../../../runtime/protocols/diameter/peer/node.ts';
import { until } from '../../../support/namespace.ts';
import { testWith } from '../../../support/system-tools.ts';
import { HEADER } from './samples.ts';

const at = (port) => ({ address: '127.0.0.1', port });
const nodeOn = (host, name, options = {}) =>
  new DiameterNode(host, { originHost: name, originRealm: 'example.net', applications: [4], ...options });
const ask = (node, id = 'id', realm = 'example.net') =>
  node.request(
    { application: 4, command: 272, avps: { 'Session-Id': id, 'Destination-Realm': realm } },
    { timeoutMs: 90_000 },
  );

/** A client and one server for each set of peer options. When the test ends, no timer may be left. */
async function network(...peers) {
  const host = new VirtualHost();
  const servers = [];
  for (const [index, { server: options }] of peers.entries()) {
    const server = { node: nodeOn(host, `server${index}`, options), requests: [], result: 2001 };
    server.node.handle(4, 272, (request) => {
      server.requests.push(request);
      if (server.result) request.answer({ 'Result-Code': server.result });
    });
    await server.node.listen(at(3868 + index));
    servers.push(server);
  }
  const client = nodeOn(host, 'client', { peers: peers.map((peer, index) => ({ remote: at(3868 + index), ...peer })) });
  await host.clock.advance();
  onTestFinished(async () => {
    for (const node of [client, ...servers.map(({ node }) => node)]) await host.clock.settle(node.stop());
    await host.clock.advance();
    expect(host.clock.pendingTimers).toBe(0);
  });
  return { host, clock: host.clock, client, servers };
}

describe('requests', () => {
  test('answers that come out of order find their requests', async () => {
    const {
      clock,
      client,
      servers: [server],
    } = await network({});
    server.result = undefined;
    const ids = Array.from({ length: 500 }, (_, index) => `s${index}`);
    const answers = Promise.all(ids.map((id) => ask(client, id)));
    await clock.advance();
    for (const request of server.requests.reverse()) request.answer({ 'Result-Code': 2001 });
    expect((await clock.settle(answers)).map(({ sessionId }) => sessionId)).toEqual(ids);
  });

  test('are shared by weight among the best priority of the realm', async () => {
    const { clock, client, servers } = await network(
      { weight: 3 },
      { weight: 1 },
      { priority: 2 },
      { server: { originRealm: 'example.org' } },
    );
    await clock.settle(
      Promise.all([...Array.from({ length: 1000 }, () => ask(client)), ask(client, 'id', 'EXAMPLE.org')]),
    );
    const [heavy, ...others] = servers.map(({ requests }) => requests.length);
    expect(Math.abs(heavy - 750)).toBeLessThan(50);
    expect(others).toEqual([1000 - heavy, 0, 1]);
    await expect(ask(client, 'id', 'example.com')).rejects.toMatchObject({
      reason: 'unreachable',
      mayHaveArrived: false,
    });
  });

  test('fail over with the T flag and the same end-to-end id when the link is lost', async () => {
    const {
      clock,
      client,
      servers: [first, second],
    } = await network({}, { priority: 2 });
    first.result = undefined;
    const answer = ask(client);
    await clock.advance();
    first.requests[0].connection.destroy();
    expect((await clock.settle(answer)).avps.get('Origin-Host')).toBe('server1');
    const [original, repeated] = [first, second].map(({ requests }) => requests[0].message);
    expect([original.isRetransmitted, repeated.isRetransmitted, repeated.endToEnd]).toEqual([
      false,
      true,
      original.endToEnd,
    ]);
    await clock.advance(5000);
    expect(client.peers[0].isOpen).toBe(true);
  });

  test('move on from a busy server, but not from a slow one', async () => {
    const {
      clock,
      client,
      servers: [first, second],
    } = await network({}, { priority: 2 });
    first.result = 3004;
    expect((await clock.settle(ask(client))).resultCode).toBe(2001);
    first.result = undefined;
    await expect(clock.settle(ask(client))).rejects.toMatchObject({ reason: 'timeout', mayHaveArrived: true });
    expect(second.requests.length).toBe(1);
  });
});

describe('links', () => {
  test.each([
    [{ host: 'other' }, 'refused with 3010'],
    [{ server: { applications: [16777251] } }, 'with 5010'],
  ])('a peer that is not what is expected is refused: %j', async (peer, fault) => {
    const { client } = await network(peer);
    expect(client.peers[0].fault).toContain(fault);
  });

  test('the watchdog keeps a quiet link, and closes a deaf one', async () => {
    const {
      clock,
      client,
      servers: [server],
    } = await network({});
    const { link } = client.peers[0];
    await clock.advance(600_000);
    expect(link.state).toBe('open');
    server.node.peers[0].link.connection.write = () => {};
    server.node.peers[0].link.timer.cancel();
    await clock.advance(65_000);
    expect(link.state).toBe('closed');
  });

  test('a peer that stops says so first', async () => {
    const {
      clock,
      client,
      servers: [server],
    } = await network({});
    const { link } = client.peers[0];
    const states = [];
    const { close } = link;
    link.close = (cause) => states.push(link.state) && close.call(link, cause);
    await clock.settle(server.node.stop());
    expect(states[0]).toBe('closing');
  });

  test('two nodes that dial each other keep one link', async () => {
    const host = new VirtualHost();
    const listening = [];
    const connect = host.network.connect.bind(host.network);
    host.network.connect = (remote) =>
      Promise.resolve()
        .then(() => Promise.all(listening))
        .then(() => connect(remote));
    const nodes = [
      nodeOn(host, 'a', { peers: [{ host: 'b', remote: at(2) }] }),
      nodeOn(host, 'b', { peers: [{ host: 'a', remote: at(1) }] }),
    ];
    listening.push(...nodes.map((node, index) => node.listen(at(index + 1))));
    await host.clock.advance(1);
    expect(nodes.map(({ peers }) => peers[0].isOpen && peers[0].link.role)).toEqual(['initiator', 'responder']);
  });
});

describe('a faulty peer', () => {
  async function rawPeer(introduces = true) {
    const { host, clock } = await network({});
    const connection = await host.network.connect(at(3868));
    const framer = new Framer();
    const answers = [];
    connection.read({
      data: (bytes) => framer.push(bytes, (each) => answers.push(new DiameterMessage(each))),
      closed: () => answers.push('closed'),
    });
    const send = async (bytes) => {
      connection.write(bytes);
      await clock.advance();
      return answers.splice(0);
    };
    const identity = { 'Origin-Host': 'raw', 'Origin-Realm': 'example.org', 'Auth-Application-Id': 4 };
    if (introduces) await send(encodeMessage({ ...HEADER, command: 257, application: 0 }, identity).bytes);
    return send;
  }
  const request = (hex = '', header = {}) =>
    encodeMessage(
      { ...HEADER, ...header },
      { 'Session-Id': 's1', AVP: new AvpList(Buffer.from(hex, 'hex'), STANDARD_DICTIONARY) },
    ).bytes;

  test.each([
    ['an unknown AVP', request('0001869f0000000c01020304'), 2001, undefined],
    ['an unknown AVP with the M bit', request('0001869f4000000c01020304'), 5001, '0001869f4000000c01020304'],
    ['an AVP of length zero', request('000001a44000000001020304'), 5014, '000001a44000000c00000000'],
    ['an AVP that runs past the end', request('0000000140ffffff01020304'), 5014, '0000000140000008'],
    ['an unknown command', request('', { command: 999 }), 3001, undefined],
    ['an unknown application', request('', { application: 999 }), 3007, undefined],
  ])('%s', async (_name, bytes, result, failed) => {
    const send = await rawPeer();
    const [answer, next] = await send(Buffer.concat([bytes, request()]));
    expect([answer.sessionId, answer.resultCode, answer.avps.get('Failed-AVP')?.bytes.toString('hex')]).toEqual([
      's1',
      result,
      failed,
    ]);
    expect(Boolean(answer.flags & 0x20)).toBe(result >= 3000 && result < 4000);
    expect(next.resultCode).toBe(2001);
  });

  test.each(['47455420', '01000000', '01ffffff'])('a stream that starts with %s is closed at once', async (hex) => {
    expect(await (await rawPeer())(Buffer.from(hex, 'hex'))).toEqual(['closed']);
  });

  test('nothing is served before the capabilities exchange', async () => {
    expect(await (await rawPeer(false))(request())).toEqual(['closed']);
  });

  test('off loopback, a stranger is refused', async () => {
    const host = new VirtualHost();
    const server = nodeOn(host, 'server', { peers: [{ host: 'friend' }] });
    const link = { role: 'responder', connection: { remote: { address: '192.0.2.7', port: 1 } } };
    expect(['stranger', 'friend'].map((name) => server.admit(link, { host: name }))).toEqual([3010, 2001]);
  });
});

testWith('openssl')('TLS checks the certificate and its name', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-tls-'));
  const command =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=server -keyout key -out cert';
  execFileSync('openssl', command.split(' '), { cwd: folder, stdio: 'pipe' });
  const [key, certificate] = ['key', 'cert'].map((name) => readFileSync(join(folder, name), 'utf8'));
  rmSync(folder, { recursive: true });
  const tls = { key, certificate, authorities: certificate };
  const server = nodeOn(systemHost, 'server');
  server.handle(4, 272, ({ answer }) => answer({ 'Result-Code': 2001 }));
  const remote = await server.listen(at(0), tls);
  const options = [{ ...tls, serverName: 'server' }, { ...tls, serverName: 'other' }, { serverName: 'server' }];
  const client = nodeOn(systemHost, 'client', { peers: options.map((each) => ({ remote, tls: each })) });
  onTestFinished(() => Promise.all([client.stop(), server.stop()]));
  await until('the peers', () => client.peers.every(({ isOpen, fault }) => isOpen || fault));
  expect(client.peers.map(({ fault }) => fault)).toEqual([
    undefined,
    expect.stringContaining('other'),
    expect.stringContaining('self-signed'),
  ]);
  expect((await ask(client)).resultCode).toBe(2001);
});
