import { CalledNumber, defineFeature, defineField, parseXml, ShCache } from 'signalbox';
import { openProject } from 'signalbox/testing';
import { expect, test } from 'vitest';
import { shCacheProblems } from '../../../../runtime/adapters/sh/config.ts';
import { ShCacheSubsystem } from '../../../../runtime/adapters/sh/subsystems.ts';
import { systemHost } from '../../../../runtime/host/system/system-host.ts';
import { expectAllPassed, PHONES } from '../../../support/script-tests.ts';

const Waiting = defineField({ name: 'Waiting', type: 'string', summary: 'From the HSS.' });
const AskCache = defineFeature({
  name: 'AskCache',
  summary: 'Uses both calls.',
  requires: [CalledNumber],
  writes: [Waiting],
  services: { cache: ShCache },
  async run({ fields, services: { cache } }) {
    const data = await cache.repositoryData(`tel:+${fields.CalledNumber}`, 'MMTEL & more');
    fields.Waiting = data ? parseXml(data.serviceData).attribute('active') : 'no data';
    await cache.subscribeToReachability(fields.CalledNumber);
  },
});

test('a feature reads repository data and subscribes, and a notification starts a session', async () => {
  const files = {
    'signalbox.yaml': 'sip: { listen: ["udp://127.0.0.1:5060"], nextHop: "sip:127.0.0.1:5070" }',
    'a.featurescript': 'plan "::::" { at SipTransaction_Start { runcritical AskCache } }',
    'defaults.test.yaml': PHONES,
    'a.test.yaml': `
defaults:
  peers: { shCache: {} }
  steps: [alice sends MESSAGE: { to: +447700900002 }]
tests:
  - name: data
    subscribers: { +447700900002: { repositoryData: { MMTEL & more: <cw active="true"/> } } }
    gateway: { shCache: { notifications: { token: secret, expirySeconds: 60 } } }
    steps:
      - shCache receives GetRepositoryData: { publicId: tel:+447700900002, serviceIndication: MMTEL & more }
      - shCache receives SubscribeReachability: { msisdn: +447700900002, expirySeconds: 60 }
      - shCache has: { subscriptions: [+447700900002] }
      - expect: { fields: { Waiting: "true" } }
      - shCache sends ReachabilityNotification: { msisdn: +447700900002 }
      - shCache receives 202
      - expect: { session: 2, fields: { CalledNumber: +447700900002 } }
  - name: no data
    steps: [expect: { fields: { Waiting: no data } }]
  - name: a 404 is a failure
    peers: { shCache: { status: 404 } }
    steps: [alice receives 500, expect: { failure: { contains: status 404 } }]
  - name: silence
    peers: { shCache: { silence: true } }
    steps: [alice receives 500: { within: 2s }, expect: { failure: { contains: no answer within 2000 ms } }]
`,
  };
  expectAllPassed(await (await openProject({ files, plugins: [{ AskCache }] })).runTests());
});

test('the listener takes a notification over real HTTP, and says what is wrong with any other request', async () => {
  const started = [];
  const engine = { provide() {}, admits: () => true, createSession: () => ({ post: (event) => started.push(event) }) };
  const notifications = { listen: '127.0.0.1:0', token: 'secret', expirySeconds: 60 };
  const running = await ShCacheSubsystem.start(
    { url: 'http://127.0.0.1', notifications },
    { host: systemHost, engine },
  );
  const { notificationUrl } = running.subscription;
  const statusOf = async ({ url = notificationUrl, headers = {}, ...rest }) => {
    const own = { authorization: 'Bearer secret', 'content-type': 'application/json; charset=utf-8' };
    const body = '\ufeff{"msisdn": "+447700900001", "more": 1}';
    return (await fetch(url, { method: 'POST', body, headers: { ...own, ...headers }, ...rest })).status;
  };
  try {
    expect(await statusOf({ url: `${notificationUrl}/other` })).toBe(404);
    expect(await statusOf({ method: 'PUT' })).toBe(405);
    expect(await statusOf({ headers: { authorization: 'Bearer wrong' } })).toBe(401);
    expect(await statusOf({ headers: { origin: 'https://example.com' } })).toBe(403);
    expect(await statusOf({ headers: { 'content-type': 'text/plain' } })).toBe(415);
    for (const body of ['', 'null', '{', '{"msisdn": 447700900001}', '{"msisdn": "alice"}']) {
      expect(await statusOf({ body })).toBe(400);
    }
    expect(await statusOf({})).toBe(202);
    engine.admits = () => false;
    expect(await statusOf({})).toBe(503);
    expect(started).toEqual([{ kind: 'shReachability', msisdn: '447700900001' }]);
  } finally {
    await running.stop();
  }
});

test.each([
  [{ listen: '192.0.2.1:8089' }, 'needs a `token`'],
  [{ listen: '0.0.0.0:8089', token: 't' }, 'give a `url`'],
  [{ listen: '8089' }, 'is not host:port'],
  [{ listen: '127.0.0.1:8089', url: 'http://user:secret@example.com' }, 'without a user'],
])('the settings %j are refused', (notifications, message) => {
  expect(shCacheProblems({ url: 'http://example.com', notifications })).toMatchObject([
    { message: expect.stringContaining(message) },
  ]);
});
