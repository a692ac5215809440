import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openProject } from 'signalbox/testing';
import { expect, test } from 'vitest';
import { compileProject } from '../../../dsl/project.ts';
import * as features from '../../../features/index.ts';
import { Plugins } from '../../../runtime/engine/plugins.ts';
import { Gateway } from '../../../runtime/gateway/gateway.ts';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { VirtualHost } from '../../../runtime/host/virtual/virtual-host.ts';
import { checkPeers } from '../../../runtime/lab/checks.ts';
import { PeerGroup } from '../../../runtime/lab/peer-group.ts';
import { withDefaults } from '../../../runtime/lab/sections.ts';
import { toPcap } from '../../../runtime/tracing/pcap.ts';
import { chooseStandIns, replaceNumbers } from '../../../runtime/tracing/stand-in-numbers.ts';
import { traceLines } from '../../../runtime/tracing/trace-text.ts';
import { traceToTest } from '../../../runtime/tracing/trace-to-test.ts';
import { Tracer } from '../../../runtime/tracing/tracer.ts';
import { expectAllPassed } from '../../support/script-tests.ts';
import { testWith } from '../../support/system-tools.ts';
import { dissectFile } from '../../support/tshark.ts';

const FILES = {
  'main.featurescript': `plan "::::" { at SipAccess_NetworkCheck, SipTransaction_NetworkCheck {
  if session.CalledNumber startsWith "4420794601" { run SetPlan id "fixed" }
  run SipRemoveHeader name "User-Agent"
} }
plan ":::fixed" { at SipAccess_SubscriberCheck {
  run HttpLookup service "crm"
  if session.Tier == "gold" { run SipRoute to "sip:gold.example.com:5070" }
} at SipAccess_PartyResponse {
  if session.EventStatus == 502 { run SipRoute to "sip:spare.example.com" }
} }`,
  'config/a.yaml': `fields: { Tier: { type: string } }
settings: { "::::": { HttpLookup: { services: { crm: { url: "http://crm.example.com/{CallingNumber}", fields: { Tier: tier } } } } } }`,
};
const PEERS = {
  alice: { number: '+447700900123' },
  network: {},
  gold: { address: 'gold.example.com:5070' },
  spare: { address: 'spare.example.com', on: { INVITE: 'silence' } },
  crm: { kind: 'http', address: 'crm.example.com', answer: { json: { tier: 'gold' }, after: '20ms' } },
};
const plugins = new Plugins([{ name: 'features', exports: features }]);

async function start() {
  const host = new VirtualHost();
  const peers = new PeerGroup(host, new Map());
  const sections = {};
  await peers.start(checkPeers(PEERS), sections);
  const gateway = await Gateway.start({
    host,
    log: silentLogger,
    plugins,
    project: compileProject(FILES, plugins.catalogue).project,
    engine: { platform: 'P', featureTimeoutMs: 1000, maxLoopTurns: 100 },
    node: { name: 'test', id: 0 },
    directory: '.',
    sections: withDefaults(sections, '.'),
  });
  await peers.connect(gateway);
  const send = async (peer, name, details = {}, thenMs = 0) => {
    await peers.member(peer).peer.send(name, details);
    await host.clock.advance(thenMs);
  };
  const text = (to, body = 'Meet at noon') => send('alice', 'MESSAGE', { to, body });
  return { host, engine: gateway.engine, tracer: new Tracer(gateway.engine), send, text };
}

async function tracedCall() {
  const { tracer, send, engine } = await start();
  tracer.addRule({});
  const headers = { 'User-Agent': 'Acme', 'P-Asserted-Identity': '"Ann Example" <tel:+44-7700-900123>' };
  await send('alice', 'INVITE', { to: '+442079460199', headers }, 50);
  await send('gold', '183', { reliable: true }, 3000);
  await send('gold', '200', {}, 60_000);
  await send('gold', 'INVITE', { sdp: 'sendonly' }, 1000);
  await send('alice', 'BYE');
  return { trace: tracer.find('last'), program: engine.revision.program };
}

test('a trace has each key, block, condition, feature and message, at its line', async () => {
  const { trace } = await tracedCall();
  const of = (kind) => trace.steps.filter((step) => step.kind === kind);
  expect(of('key').map(({ key }) => key)).toEqual(['P::sipcall::', 'P::sipcall:fixed:']);
  expect(
    of('block')
      .slice(0, 2)
      .map(({ point }) => point),
  ).toEqual(['SipAccess_NetworkCheck', 'SipAccess_SubscriberCheck']);
  expect(of('condition').slice(0, 2)).toMatchObject([
    { value: true, location: { line: 2 } },
    { value: true, location: { line: 7 } },
  ]);
  expect(of('feature')[2]).toMatchObject({
    name: 'HttpLookup',
    outcome: 'succeeded',
    durationMs: 20,
    location: { file: 'main.featurescript', line: 6 },
    changes: [{ field: 'Tier', from: null, to: 'gold' }],
  });
  expect(of('message')[0]).toMatchObject({
    direction: 'in',
    party: 'callingParty',
    decoded: expect.stringMatching(/^INVITE /),
  });
  expect(traceLines(trace).join('\n')).toMatch(/│─ BYE ─+▶│/);
});

test('rules choose by number, plan and share, and run out', async () => {
  const { tracer, text, host, engine } = await start();
  const tracedBy = async (rule, numbers) => {
    const { cursor } = tracer.list();
    tracer.addRule(rule, 60_000);
    for (const number of numbers) await text(number);
    tracer.removeRules();
    return tracer.list({ after: cursor }).traces.map(({ calledNumber }) => calledNumber);
  };
  const numbers = ['447700900002', '4477009000021', '442079460100'];
  expect(await tracedBy({ number: '+44 7700 900002' }, numbers)).toEqual(numbers.slice(0, 1));
  expect(await tracedBy({ number: '447700900002*' }, numbers)).toEqual(numbers.slice(0, 2));
  expect(await tracedBy({ plan: 'fixed' }, numbers)).toEqual(numbers.slice(2));
  expect(await tracedBy({ plan: '::map' }, numbers)).toEqual([]);
  expect((await tracedBy({ sample: 0.25 }, Array(200).fill('1'))).length).toBeCloseTo(50, -1.5);

  tracer.addRule({}, 60_000);
  await host.clock.advance(60_000);
  const observers = [];
  engine.listeners.push({ sessionStarted: ({ observer }) => observers.push(observer) });
  await text('1');
  expect(observers).toEqual([undefined]);
});

test('only the latest 500 traces are held', async () => {
  const { tracer, text } = await start();
  tracer.addRule({});
  for (let number = 1; number <= 510; number++) await text(String(number));
  const { traces } = tracer.list();
  expect([traces.length, traces[0].calledNumber]).toEqual([500, '11']);
});

test('message text is in a trace only when asked for, and never in a saved test', async () => {
  const { tracer, text, engine } = await start();
  tracer.addRule({ number: '2', withText: true });
  tracer.addRule({});
  await text('1');
  const hidden = tracer.find('last');
  expect(JSON.stringify(hidden) + toPcap([hidden])).not.toContain('noon');
  await text('2');
  expect(toPcap([tracer.find('last')]).includes('Meet at noon')).toBe(true);
  expect(traceToTest(tracer.find('last'), engine.revision.program).text).toContain('body: xxxxxxxxxxxx');
});

test('a saved test passes without the real numbers, and fails when a script changes the outcome', async () => {
  const { trace, program } = await tracedCall();
  const { text, standIns } = traceToTest(trace, program);
  expect(standIns).toEqual({ 447700900123: '447700000001', 442079460199: '442079460101' });
  expect(text).not.toMatch(/900123|460199|Ann Example/);
  const run = async (script) =>
    (await openProject({ files: { ...FILES, 'main.featurescript': script, 'a.test.yaml': text } })).runTests();
  const script = FILES['main.featurescript'];
  expectAllPassed(await run(script));
  for (const [from, to] of [
    ['gold.example', 'other.example'],
    ['User-Agent', 'Server'],
    ['4420794601', '33'],
  ]) {
    expect((await run(script.replace(from, to))).results[0].failure, from).toBeDefined();
  }
});

test('a session that was cancelled, timed out or sent by another route is played again too', async () => {
  const { tracer, send, engine } = await start();
  tracer.addRule({});
  await send('alice', 'INVITE', { to: '+447700900002' });
  await send('network', '180', {}, 4000);
  await send('alice', 'CANCEL');
  await send('alice', 'INVITE', { to: '+447700900002' });
  await send('network', '180', {}, 300_000);
  await send('alice', 'INVITE', { to: '+447700900002' });
  await send('network', '486');
  await send('alice', 'INVITE', { to: '+442079460199' }, 50);
  await send('gold', '502', {}, 40_000);
  const saved = tracer
    .list()
    .traces.map(({ id }) => [`${id}.test.yaml`, traceToTest(tracer.find(id), engine.revision.program).text]);
  expect(saved).toHaveLength(4);
  expectAllPassed(await (await openProject({ files: { ...FILES, ...Object.fromEntries(saved) } })).runTests());
});

test('a number has one stand-in in all its forms, unless it is short or the project names it', () => {
  const standIns = chooseStandIns(['07700900123', '447700900123', '112', '447700900666'], {
    lists: [],
    literals: ['447700900666'],
  });
  expect(replaceNumbers('+44 7700 900123, (07700) 900123, 112, 447700900666', standIns)).toBe(
    '+44 7700 000001, (07700) 000001, 112, 447700900666',
  );
});

testWith('tshark')('tshark reads SIP, M3UA and Diameter in a capture, on any port', async () => {
  const { trace } = await tracedCall();
  const other = (protocol, hex, local, remote) => {
    const base64 = Buffer.from(hex, 'hex').toString('base64');
    return { kind: 'message', atMs: 99_000, direction: 'out', protocol, base64, local, remote };
  };
  const watchdog = '0100002c80000118000000000000000100000002000001084000000c612e6262000001284000000a62620000';
  const steps = [
    ...trace.steps,
    other('m3ua', '0100030100000008', '127.0.0.1:1', '127.0.0.2:2'),
    other('diameter', watchdog, '[2001:db8::1]:3', '[::1]:4'),
  ];
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-pcap-'));
  writeFileSync(join(folder, 'a.pcap'), toPcap([{ ...trace, steps }]));
  const fields = [
    'sip.Method',
    'frame.time_relative',
    'm3ua.message_class',
    'diameter.Origin-Host',
    'ip.dst',
    'ipv6.src',
  ];
  const packets = dissectFile(join(folder, 'a.pcap'), fields);
  rmSync(folder, { recursive: true });
  expect(packets.flatMap(({ complaints }) => complaints)).toEqual([]);
  expect(packets.length).toBe(steps.filter(({ base64 }) => base64).length);
  expect(packets[0].fields['sip.Method']).toEqual(['INVITE']);
  expect(packets.at(-2).fields).toMatchObject({
    'm3ua.message_class': ['3'],
    'ip.dst': ['127.0.0.2'],
    'frame.time_relative': ['99.000000000'],
  });
  expect(packets.at(-1).fields).toMatchObject({ 'diameter.Origin-Host': ['a.bb'], 'ipv6.src': ['2001:db8::1'] });
});
