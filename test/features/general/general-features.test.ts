import { describe, expect, test } from 'vitest';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { sipWorld } from '../../support/sip-gateway.ts';

const atStart = (statements) => `plan "::::" { at SipTransaction_Start { ${statements} } }`;

describe('SipRoute', () => {
  const files = { 'lists/routes.csv': 'prefix,route\n44,sip:127.0.0.1:5071\n447700,sip:127.0.0.1:5072\n' };

  test('takes the longest prefix from a list, and rewrites the Request-URI', async () => {
    const script = atStart('run SipRoute list "routes" uri "sip:+{CalledNumber}@carrier.example;user=phone"');
    const { caller, phone } = await sipWorld({ script, files });
    const carrier = await phone(5072);
    await caller.send(caller.request('MESSAGE'));
    const relayed = carrier.got('MESSAGE');
    expect(relayed.start).toBe('MESSAGE sip:+447700900123@carrier.example;user=phone SIP/2.0');
    await carrier.reply(relayed, 200);
  });

  test('warns when the list has no route', async () => {
    const script = atStart(
      'run SipRoute list "routes" if feature.featureIssuedWarning { run SipReject status 404 reason "No route" }',
    );
    const { caller } = await sipWorld({ script, files });
    await caller.send(caller.request('MESSAGE', {}, '', 'tel:+15555550100'));
    expect(caller.got('404 MESSAGE').start).toBe('SIP/2.0 404 No route');
  });

  test('tries another route after a failure, but no route twice', async () => {
    const script = `plan "::::" { at SipAccess_PartyResponse { if session.EventStatus == 503 { run SipRoute to "sip:127.0.0.1:5071" } } }`;
    const { caller, callee, dial, phone } = await sipWorld({ script });
    const standby = await phone(5071);
    await callee.reply((await dial()).relayed, 503);
    const second = standby.got('INVITE');
    expect([second.header('Max-Forwards'), second.all('Via').length]).toEqual(['69', 1]);
    await standby.reply(second, 503);
    standby.got('ACK');
    caller.got('503 INVITE');
  });
});

test('SipReject refuses one request within a call, and the call goes on', async () => {
  const script =
    'plan "::::" { at SipMidSession_PartyRequest { if session.EventMethod.REFER { run SipReject status 403 } } }';
  const { caller, connect } = await sipWorld({ script });
  const { answer, hangUp } = await connect();
  await caller.send(caller.asCaller(answer, 'REFER'));
  caller.got('403 REFER');
  await hangUp();
});

test('Log writes a field that SetField set', async () => {
  const lines = [];
  const log = { ...silentLogger, warn: (_details, line) => lines.push(line), child: () => log };
  const script = atStart(
    'run SetField name "Tier" value "gold" run Log level "warn" message "{CallingNumber} is {Tier}" run SipReject status 403',
  );
  const { caller } = await sipWorld({
    script,
    log,
    files: { 'config/fields.yaml': 'fields:\n  Tier: { type: string }' },
  });
  await caller.send(caller.request('MESSAGE'));
  expect(lines).toEqual(['447700900001 is gold']);
});

describe('HttpLookup', () => {
  const settings = `
fields:
  Tier: { type: string }
  Barred: { type: boolean }
settings:
  "::::":
    HttpLookup:
      services:
        crm:
          url: "http://crm.example/accounts/{CalledNumber}"
          fields: { Tier: account.tier, Barred: barred }`;
  const script = atStart(`run HttpLookup service "crm"
    if feature.featureFailedToExecute { run SipReject status 500 } else if feature.featureIssuedWarning { run SipReject status 404 }
    else if session.Barred { run SipReject status 403 } else { run SipSetHeader name "X-Tier" value "{Tier}" }`);

  async function ask(status, body) {
    const world = await sipWorld({ script, files: { 'config/crm.yaml': settings } });
    const urls = [];
    await world.host.network.serveHttp({ address: 'crm.example', port: 80 }, ({ url }) => {
      urls.push(url);
      return { status, headers: {}, body: Buffer.from(body) };
    });
    await world.caller.send(world.caller.request('MESSAGE', {}, '', 'tel:*21%23'));
    expect(urls).toEqual(['http://crm.example/accounts/*21%23']);
    return world;
  }

  test('maps the answer to fields, and a line break in it cannot add a header', async () => {
    const { callee } = await ask(200, JSON.stringify({ barred: false, account: { tier: 'gold\r\nX-Evil: 1' } }));
    const relayed = callee.got('MESSAGE');
    expect([relayed.header('X-Tier'), relayed.header('X-Evil')]).toEqual(['gold X-Evil: 1', undefined]);
    await callee.reply(relayed, 200);
  });

  test.each([
    [200, '{"barred": true}', '403 MESSAGE'],
    [404, '', '404 MESSAGE'],
    [503, '', '500 MESSAGE'],
    [200, '<html>', '500 MESSAGE'],
    [200, '{"barred": "yes"}', '500 MESSAGE'],
  ])('an answer of %i %s leads to %s', async (status, body, expected) => {
    (await ask(status, body)).caller.got(expected);
  });
});
