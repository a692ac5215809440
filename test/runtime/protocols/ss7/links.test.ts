import { expect, test } from 'vitest';
import { VirtualHost } from '../../../../runtime/host/virtual/virtual-host.ts';
import { encodeM3ua, Kind } from '../../../../runtime/protocols/ss7/m3ua/message.ts';
import { tcpTransport } from '../../../../runtime/protocols/ss7/transport/tcp.ts';
import { inSccp, openingOf } from './damage.ts';
import { ask, hex, inM3ua, link, newStack, PEER, RawPeer, stackAndPeer } from './network.ts';
import { SAMPLES } from './samples.ts';

const query = (stack, to = PEER) => ask(stack, 'mwdMngt', 'readyForSM', SAMPLES.readyForSM.argument, { to });
const typesAt = (peer) => peer.take().map(({ type }) => type);

test('an ASP comes up and active with its routing context, and asks again until it is answered', async () => {
  const { greeting, peer, wait } = await stackAndPeer({ routingContext: 9, aspId: 5, trafficMode: 'override' });
  expect(greeting).toEqual([
    { type: 'ASPUP', aspId: 5 },
    { type: 'ASPAC', trafficMode: 'override', routingContext: [9] },
  ]);
  await peer.send(encodeM3ua(Kind.ASPDN_ACK));
  await wait(4000);
  expect(typesAt(peer)).toEqual(['ASPUP', 'ASPUP']);
});

test('a link that is down fails a query at once, and connects again', async () => {
  const { stack, peer, wait } = await stackAndPeer();
  peer.pipe.close();
  await wait();
  expect(query(stack).told).toMatchObject([
    { type: 'abort', components: [{ type: 'failure', reason: 'undeliverable' }] },
  ]);
  await wait(2000);
  await peer.activate();
  query(stack);
  await wait();
  expect([peer.connections, typesAt(peer)]).toEqual([2, ['DATA']]);
});

test('heartbeats are answered, and a peer that answers none is dropped', async () => {
  const { peer, wait } = await stackAndPeer({ heartbeatMs: 1000 });
  await peer.send(encodeM3ua(Kind.BEAT, { heartbeatData: hex('abcdef') }));
  expect(peer.take()).toEqual([{ type: 'BEAT_ACK', heartbeatData: 'abcdef' }]);
  await wait(3000);
  expect([typesAt(peer), peer.closed]).toEqual([['BEAT', 'BEAT', 'ASPDN'], true]);
});

test('an overridden ASP stands by until the server needs it', async () => {
  const { peer, stack, wait } = await stackAndPeer();
  await peer.send(encodeM3ua(Kind.NTFY, { status: 0x0002_0002 }));
  await wait(10_000);
  expect([typesAt(peer), stack.point.links[0].active]).toEqual([[], false]);
  await peer.send(encodeM3ua(Kind.NTFY, { status: 0x0001_0004 }));
  expect(typesAt(peer)).toEqual(['ASPAC']);
});

test('several links share the load, follow prefixes, and route round what is unavailable', async () => {
  const host = new VirtualHost();
  const options = [
    { port: 1, pointCode: 11 },
    { port: 2, pointCode: 12 },
    { port: 3, pointCode: 13, prefixes: ['4477009005'] },
  ];
  const peers = await Promise.all(options.map(({ port }) => new RawPeer(host).listen(port)));
  const stack = newStack(
    host,
    options.map((each) => link(tcpTransport(host.network), each)),
  );
  await stack.start();
  for (const peer of peers) await peer.activate();
  const spread = async (to) => {
    for (let count = 0; count < 6; count++) query(stack, to);
    await host.clock.advance();
    return peers.map((peer) => peer.take().length);
  };
  expect(await spread(PEER)).toEqual([3, 3, 0]);
  expect(await spread({ ...PEER, digits: '447700900555' })).toEqual([0, 0, 6]);
  expect(await spread({ ri: 'pcssn', pc: 12, ssn: 6 })).toEqual([0, 6, 0]);
  await peers[0].send(encodeM3ua(Kind.DUNA, { affectedPointCode: 0x0300_0020 }));
  expect(await spread({ ri: 'pcssn', pc: 0x25, ssn: 6 })).toEqual([0, 3, 3]);
  await peers[0].send(encodeM3ua(Kind.DAVA, { affectedPointCode: 0x0300_0020 }));
  expect(await spread({ ri: 'pcssn', pc: 0x25, ssn: 6 })).toEqual([2, 2, 2]);
  peers[1].pipe.close();
  await host.clock.advance();
  expect(await spread(PEER)).toEqual([6, 0, 0]);
});

test('a listening link takes data only from an active ASP with its routing context', async () => {
  const host = new VirtualHost();
  const tcp = tcpTransport(host.network);
  const openings = [];
  await newStack(host, [link(tcp, { role: 'listen', routingContext: 9 })], (each) => openings.push(each)).start();
  const peer = new RawPeer(host);
  peer.use(await host.clock.settle(tcp.connect({ address: '127.0.0.1', port: 2905 })));
  const data = inM3ua(inSccp(openingOf('readyForSM')));
  for (const message of [
    data,
    encodeM3ua(Kind.ASPUP),
    encodeM3ua(Kind.ASPAC, { routingContext: 8 }),
    encodeM3ua(Kind.ASPAC, { routingContext: 9 }),
    data,
  ]) {
    await peer.send(message);
  }
  expect(peer.take().map(({ type, errorCode }) => errorCode ?? type)).toEqual([
    'unexpectedMessage',
    'ASPUP_ACK',
    'invalidRoutingContext',
    'ASPAC_ACK',
    'NTFY',
  ]);
  expect(openings).toHaveLength(1);
});

test('a listening link closes connections from addresses that it does not allow', async () => {
  const host = new VirtualHost();
  const tcp = tcpTransport(host.network);
  await newStack(host, [link(tcp, { role: 'listen', allow: ['192.0.2.1'] })]).start();
  const peer = new RawPeer(host);
  peer.use(await host.clock.settle(tcp.connect({ address: '127.0.0.1', port: 2905 })));
  await host.clock.advance();
  expect(peer.closed).toBe(true);
});

test('many messages in one segment, and one in many, are all read', async () => {
  const { peer, openings } = await stackAndPeer();
  const data = inM3ua(inSccp(openingOf('readyForSM')));
  await peer.send(Buffer.concat([data, data, data.subarray(0, 3)]));
  for (const octet of data.subarray(3)) await peer.send(Buffer.of(octet));
  expect(openings).toHaveLength(3);
});

test.each([
  ['02000301 00000008', 'invalidVersion'],
  ['01000901 00000008', 'unsupportedMessageClass'],
  ['01000309 00000008', 'unsupportedMessageType'],
  ['01000101 00000008', 'missingParameter'],
  ['01000101 0000000c 02100000', 'parameterFieldError'],
  ['01000101 00000010 02100008 00000000', 'parameterFieldError'],
])('%s is answered with %s, and the link stays up', async (text, errorCode) => {
  const { peer, stack } = await stackAndPeer();
  await peer.send(hex(text));
  expect([peer.take(), stack.point.links[0].active]).toMatchObject([[{ type: 'ERR', errorCode }], true]);
});

test('a length that loses the framing closes the connection, with the cause', async () => {
  const { peer, stack } = await stackAndPeer();
  await peer.send(hex('01000101 00000000'));
  expect([peer.closed, stack.point.links[0].cause]).toEqual([true, expect.stringContaining('a length of 0')]);
});
