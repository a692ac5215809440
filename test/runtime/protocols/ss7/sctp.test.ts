import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VirtualHost } from '../../../../runtime/host/virtual/virtual-host.ts';
import { decodePacket, encodePacket } from '../../../../runtime/protocols/ss7/sctp/packet.ts';
import { sctpTransport } from '../../../../runtime/protocols/ss7/transport/sctp.ts';
import { testWith } from '../../../support/system-tools.ts';
import { dissect } from '../../../support/tshark.ts';
import { damaged } from './damage.ts';

const SERVER = { address: '127.0.0.1', port: 2905 };

/** A server that echoes, and a way to connect to it. */
async function world(seed = 1) {
  const host = new VirtualHost({ seed });
  const packets = [];
  const served = [];
  const net = { loss: 0 };
  host.network.loseDatagram = (bytes) => packets.push(bytes) && host.random.integer(100) < net.loss;
  const transport = sctpTransport(host, {
    bind: (...all) => host.network.bindDatagram(...all),
    udpPort: 9899,
    localPort: 5000,
  });
  const watch = (pipe, message) => {
    const side = { pipe, messages: [], closed: undefined };
    pipe.read({
      message: message ?? ((bytes) => side.messages.push(bytes)),
      closed: (error) => (side.closed = error?.message ?? true),
    });
    return side;
  };
  const listen = () => transport.listen(SERVER, (pipe) => served.push(watch(pipe, (bytes) => pipe.send(bytes, 1))));
  const listener = await listen();
  const connect = async () => watch(await host.clock.settle(transport.connect(SERVER)));
  return { host, net, packets, served, listener, listen, connect, wait: (ms = 0) => host.clock.advance(ms) };
}

test.each([0, 5, 20])('with %i%% of packets lost, messages of any size arrive once and in order', async (loss) => {
  const { connect, net, wait, host } = await world(loss + 1);
  const client = await connect();
  const messages = Array.from({ length: 600 }, (_, index) =>
    Buffer.alloc(1 + host.random.integer(index % 50 ? 300 : 9000), index),
  );
  net.loss = loss;
  for (const [index, message] of messages.entries()) client.pipe.send(message, index);
  await wait(loss === 0 ? 200 : 300_000);
  expect(client.messages.map((each) => each.length)).toEqual(messages.map((each) => each.length));
  expect([Buffer.concat(client.messages).equals(Buffer.concat(messages)), client.pipe.backlog, client.closed]).toEqual([
    true,
    0,
    undefined,
  ]);
});

test('a close delivers what was sent, and leaves no timer', async () => {
  const { connect, served, wait, host } = await world();
  const client = await connect();
  client.pipe.send(Buffer.from('last'));
  client.pipe.close();
  await wait(100);
  expect([client.messages.map(String), client.closed, served[0].closed, host.clock.pendingTimers]).toEqual([
    ['last'],
    true,
    true,
    0,
  ]);
});

test('a peer that falls silent is given up, and one that is not there is not waited for', async () => {
  const { connect, net, wait } = await world();
  const client = await connect();
  await wait(600_000);
  expect(client.closed).toBeUndefined();
  net.loss = 100;
  await wait(60_000);
  expect(client.closed).toBe('the SCTP peer does not answer');
  await expect(connect()).rejects.toThrow('the SCTP peer does not answer');
});

test('a restart of either side ends the old association', async () => {
  const { connect, served, listener, listen, net, host, wait } = await world();
  await connect();
  const client = await connect();
  expect(served.map(({ closed }) => closed)).toEqual(['the SCTP peer has restarted', undefined]);
  net.loss = 100;
  await host.clock.settle(listener.close());
  await listen();
  net.loss = 0;
  client.pipe.send(Buffer.from('anyone?'));
  await wait();
  expect(client.closed).toBe('the peer aborted the SCTP association');
});

test('damaged packets with a good checksum do not break the listener', async () => {
  const { connect, packets, host, wait } = await world();
  (await connect()).pipe.send(Buffer.alloc(3000));
  await wait(6000);
  const stranger = await host.network.bindDatagram({ address: '127.0.0.1', port: 0 }, () => {});
  const originals = packets.map(decodePacket).filter(({ destinationPort }) => destinationPort === SERVER.port);
  for (const packet of originals) {
    const [{ type, flags, value }] = packet.chunks;
    for (const bytes of fc.sample(damaged([Buffer.concat([Buffer.of(type, flags), value])]), {
      seed: 9260,
      numRuns: 200,
    })) {
      const chunks = [{ type: bytes[0] ?? type, flags: bytes[1] ?? flags, value: bytes.subarray(2) }];
      stranger.send(encodePacket({ ...packet, chunks }), { ...SERVER, port: 9899 });
    }
  }
  await wait(100);
  const client = await connect();
  client.pipe.send(Buffer.from('still there'));
  await wait(100);
  expect(client.messages.map(String)).toEqual(['still there']);
});

testWith('tshark', 'text2pcap')(
  'tshark reads every kind of chunk, and agrees with the checksums',
  async () => {
    const { connect, packets, wait } = await world();
    const client = await connect();
    client.pipe.send(Buffer.from('0100030100000008', 'hex'));
    await wait(5100);
    client.pipe.close();
    await wait(100);
    (await connect()).pipe.abort('for the test');
    const options = ['-d', 'udp.port==5060,sctp', '-o', 'sctp.checksum:CRC-32C', '-o', 'sctp.tsn_analysis:FALSE'];
    const read = dissect('sip', packets, ['sctp.chunk_type', 'sctp.checksum.status', 'm3ua.message_class'], options);
    const all = (field) => [...new Set(read.flatMap(({ fields }) => fields[field]))].map(Number).sort((a, b) => a - b);
    expect(read.flatMap(({ complaints }) => complaints)).toEqual([]);
    expect([all('sctp.chunk_type'), all('sctp.checksum.status'), all('m3ua.message_class')]).toEqual([
      [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 14],
      [1],
      [3],
    ]);
  },
  60_000,
);
