import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RawAgent, RawMessage } from '../../../support/raw-sip.ts';
import { sipWorld } from '../../../support/sip-gateway.ts';

const BINARY = Buffer.from([0, 0xff, 0x80, 13, 10, 13, 10, 0, 65]);
const GATEWAY = { address: '127.0.0.1', port: 5060 };

describe('a stand-alone request', () => {
  test('keeps a binary body, and runs its scripts once however often it is repeated', async () => {
    const script = 'plan "::::" { at SipTransaction_Start { run SipSetHeader name "X-Seen" value "{CallingNumber}" } }';
    const { caller, callee, engine, wait } = await sipWorld({ script });
    const message = await caller.send(
      caller.request('MESSAGE', { 'Content-Type': 'application/octet-stream' }, BINARY),
    );
    await caller.send(message);
    const relayed = callee.got('MESSAGE');
    expect([relayed.body, relayed.header('X-Seen')]).toEqual([BINARY, '447700900001']);
    await callee.reply(relayed, 202);
    const response = caller.got('202 MESSAGE');
    await wait(31_000);
    await caller.send(message);
    expect(caller.got('202 MESSAGE').bytes).toEqual(response.bytes);
    callee.got();
    expect(engine.counters.get('SipSetHeader').Started.value).toBe(1);
  });

  test('means the same with compact, folded and repeated headers', async () => {
    const script = `plan "::::" { at SipTransaction_Start {
      run SipRemoveHeader name "Subject" run SipSetHeader name "X-Parties" value "{CallingNumber}>{CalledNumber}" } }`;
    const { caller, callee } = await sipWorld({ script });
    await caller.send(
      [
        'MESSAGE sip:%2B44(7700)900.123;npdi@ims.example;user=phone SIP/2.0',
        'v: SIP/2.0/UDP 127.0.0.1:5080;branch=z9hG4bKc, SIP/2.0/UDP 127.0.0.9;branch=z9hG4bKd',
        'f:"Desk, <front>" <sip:anonymous@ims.example>\r\n\t;tag=1',
        't : sip:bob@ims.example',
        'i: compact',
        'cseq: 9\r\n MESSAGE',
        'P-Asserted-Identity: "A, B" <sip:desk@ims.example>,\r\n <tel:+44-7700-900001>',
        's: one',
        'SUBJECT: two',
        'l: 2',
        '',
        'hi and more',
      ].join('\r\n'),
    );
    const relayed = callee.got('MESSAGE');
    expect([relayed.header('X-Parties'), relayed.body.toString()]).toEqual(['447700900001>447700900123', 'hi']);
    expect(relayed.lines.join()).not.toMatch(/one|two/);
    await callee.reply(relayed, 200);
    expect(caller.inbox[0].bytes.toString()).toContain('z9hG4bKc, SIP/2.0/UDP 127.0.0.9');
  });

  test('keeps header bytes that are not UTF-8', async () => {
    const { caller, callee } = await sipWorld();
    await caller.send(Buffer.from(caller.request('MESSAGE', { Subject: 'Café' }).bytes.toString(), 'latin1'));
    const relayed = callee.got('MESSAGE');
    expect(relayed.bytes.toString('latin1')).toContain('Subject: Café\r\n');
    await callee.reply(relayed, 200);
  });

  test('is answered at its source port if it asks for that', async () => {
    const { caller } = await sipWorld();
    await caller.send(
      caller.request('OPTIONS', { Via: 'SIP/2.0/UDP phone.invalid:9;rport;branch=z9hG4bKn' }, '', 'sip:ims.example'),
    );
    expect(caller.got('200 OPTIONS').header('Via')).toBe(
      'SIP/2.0/UDP phone.invalid:9;rport=5080;branch=z9hG4bKn;received=127.0.0.1',
    );
  });

  test('OPTIONS is answered for the gateway, and relayed for a user', async () => {
    const { caller, callee } = await sipWorld();
    await caller.send(caller.request('OPTIONS', {}, '', 'sip:ping@127.0.0.1:5060'));
    expect(caller.got('200 OPTIONS').header('Allow')).toContain('INVITE');
    await caller.send(caller.request('OPTIONS'));
    await callee.reply(callee.got('OPTIONS'), 200);
  });

  test('gets 503 with Retry-After while the gateway drains', async () => {
    const { caller, engine } = await sipWorld();
    engine.refusal = 'draining';
    await caller.send(caller.request('MESSAGE'));
    expect(Number(caller.got('503 MESSAGE').header('Retry-After'))).toBeGreaterThan(0);
  });

  test('from an address that is not a peer is dropped and counted', async () => {
    const { caller, adapter } = await sipWorld({ sip: { peers: ['127.0.1.0/24'] } });
    await caller.send(caller.request('MESSAGE'));
    caller.got();
    expect(adapter.stack.statistics.dropped.unknown_peer).toBe(1);
  });
});

describe('a faulty request', () => {
  test.each([
    [{ 'Call-ID': undefined }, '400 Missing Call-ID header'],
    [{ To: ['<sip:a@b>', '<sip:c@d>'] }, '400 More than one To header'],
    [{ From: '<sip:unclosed@b' }, '400 Malformed From header'],
    [{ CSeq: 'one MESSAGE' }, '400 Malformed CSeq header'],
    [{ CSeq: '1 INVITE' }, '400 The method in CSeq differs from the request line'],
    [{ Route: 'nowhere' }, '400 Malformed Route header'],
    [{ l: '-4' }, '400 Content-Length is not one number'],
    [{ 'Bad Name': 'x' }, '400 Header line 8 has no valid name'],
    [{ 'Max-Forwards': 0 }, '483 Too Many Hops'],
    [{ 'X-Long': 'x'.repeat(66_000) }, '513 Message Too Large'],
  ])('case %# gets its cause', async (headers, expected) => {
    const { caller, callee } = await sipWorld();
    await caller.send(caller.request('MESSAGE', headers));
    expect(caller.inbox.map(({ start }) => start)).toEqual([`SIP/2.0 ${expected}`]);
    callee.got();
  });

  test('never crashes the gateway, however it is damaged', async () => {
    const { caller, adapter, wait } = await sipWorld();
    const damage = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 0, max: 255 })), { minLength: 1, maxLength: 6 });
    for (const edits of fc.sample(damage, { seed: 3261, numRuns: 2000 })) {
      const { bytes } = caller.request('MESSAGE', { Route: '<sip:127.0.0.1:5070;lr>' }, 'text');
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      await caller.send(bytes);
    }
    await wait(40_000);
    expect(adapter.stack.statistics.dropped.internal_error).toBe(0);
    expect(adapter.stack.statistics.dropped.malformed).toBeGreaterThan(500);
  });
});

describe('over TCP', () => {
  async function open(host) {
    const connection = await host.network.connect(GATEWAY);
    const seen = { text: '', closed: false };
    connection.read({ data: (bytes) => (seen.text += bytes), closed: () => (seen.closed = true) });
    return { connection, seen, agent: new RawAgent('127.0.0.1:5081', 'TCP') };
  }

  test.each([1, 7, 10_000])('messages in segments of %i bytes arrive whole', async (size) => {
    const { host, callee, wait } = await sipWorld();
    const { connection, seen, agent } = await open(host);
    const stream = Buffer.concat([
      agent.request('MESSAGE', {}, BINARY).bytes,
      Buffer.from('\r\n'),
      agent.request('MESSAGE', {}, BINARY).bytes,
    ]);
    for (let at = 0; at < stream.length; at += size) connection.write(stream.subarray(at, at + size));
    await wait(0);
    expect(callee.inbox.map(({ body }) => body)).toEqual([BINARY, BINARY]);
    for (const request of callee.inbox.splice(0)) await callee.reply(request, 200);
    expect(seen.text.match(/SIP\/2.0 200/g)).toHaveLength(2);
  });

  test('a keep-alive is answered, and an oversized message is refused before its body comes', async () => {
    const { host, wait } = await sipWorld();
    const { connection, seen, agent } = await open(host);
    connection.write(Buffer.from('\r\n\r\n'));
    connection.write(agent.request('MESSAGE', {}, Buffer.alloc(70_000)).bytes.subarray(0, 1000));
    await wait(0);
    expect(seen).toEqual({ text: expect.stringMatching(/^\r\nSIP\/2.0 513 /), closed: true });
  });

  test('a peer that stops inside a message loses its connection', async () => {
    const { host, wait } = await sipWorld();
    const { connection, seen } = await open(host);
    connection.write(Buffer.from('INVITE sip:'));
    await wait(64_000);
    expect(seen.closed).toBe(true);
  });

  test('a large request prefers TCP, and falls back to UDP', async () => {
    const { host, caller, callee } = await sipWorld();
    await caller.send(caller.request('MESSAGE', {}, 'x'.repeat(1400)));
    await callee.reply(callee.got('MESSAGE'), 200);
    await host.network.listen({ address: '127.0.0.1', port: 5070 }, (connection) =>
      connection.read({
        data: (bytes) => connection.write(callee.response(new RawMessage(bytes), 202).bytes),
        closed() {},
      }),
    );
    await caller.send(caller.request('MESSAGE', {}, 'x'.repeat(1400)));
    caller.got('200 MESSAGE', '202 MESSAGE');
    callee.got();
  });
});

describe('a next hop with a domain name', () => {
  async function world() {
    const result = await sipWorld({ sip: { nextHop: 'sip:core.example' } });
    const { zone } = result.host.network;
    const naptr = (order, service, replacement) => ({ order, preference: 0, flags: 's', service, replacement });
    zone.naptr.set('core.example', [
      naptr(1, 'SIP+D2S', '_sip._sctp.core.example'),
      naptr(2, 'SIP+D2U', '_sip._udp.pool.example'),
    ]);
    zone.srv.set('_sip._udp.pool.example', [
      { priority: 2, weight: 0, port: 5071, name: 'localhost' },
      { priority: 1, weight: 0, port: 5070, name: 'localhost' },
    ]);
    await result.caller.send(result.caller.request('MESSAGE'));
    return { ...result, standby: await result.phone(5071) };
  }

  test('fails over after a 503, with a new branch', async () => {
    const { caller, callee, standby } = await world();
    const first = callee.got('MESSAGE');
    await callee.reply(first, 503);
    const second = standby.got('MESSAGE');
    expect(second.all('Via')).toHaveLength(1);
    expect(second.header('Via')).not.toBe(first.header('Via'));
    await standby.reply(second, 200);
    caller.got('200 MESSAGE');
  });

  test('fails over after silence, while the sender still waits', async () => {
    const { caller, standby, wait } = await world();
    await wait(4000);
    await standby.reply(standby.got('MESSAGE'), 200);
    caller.got('200 MESSAGE');
  });

  test('gives 503 when the name does not exist', async () => {
    const { caller } = await sipWorld({ sip: { nextHop: 'sip:missing.example' } });
    await caller.send(caller.request('MESSAGE'));
    caller.got('503 MESSAGE');
  });
});
