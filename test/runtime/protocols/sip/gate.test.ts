import { expect, test, vi } from 'vitest';
import { sipWorld } from '../../../support/sip-gateway.ts';

/** A gateway that has just refused a request, and so skims the next. */
async function refusing() {
  const world = await sipWorld({ script: 'plan "::::" { at SipTransaction_Start { run SipReject status 403 } }' });
  const admits = vi.fn(() => false);
  const answerTo = async (request) => {
    await world.caller.send(request);
    return world.caller.inbox.pop();
  };
  const earlier = world.caller.request('MESSAGE');
  await answerTo(earlier);
  world.engine.admission = { admits };
  expect((await answerTo(world.caller.request('MESSAGE'))).name).toBe('503 MESSAGE');
  admits.mockClear();
  return { ...world, admits, answerTo, earlier };
}

const LONG_FORMS = { v: 'via', f: 'from', t: 'to', i: 'call-id' };

/** Its lines by header, without what is random. */
function contentOf({ bytes }) {
  const [start, ...lines] = bytes.toString('latin1').split('\r\n').slice(0, -2);
  const headers = {};
  for (const line of lines) {
    const [, name, value] = /^([^:]+): (.*)$/s.exec(line);
    const key = LONG_FORMS[name] ?? name.toLowerCase();
    headers[key] = [...(headers[key] ?? []), ...value.trim().split(/, (?=SIP)/)];
  }
  headers.to = headers.to.map((to) => to.replace(/;tag=\w+$/, ';tag=ours'));
  expect(headers['retry-after'].join()).toMatch(/^[1-4]$/);
  return { start, ...headers, 'retry-after': undefined };
}

const OWN_VIA = 'SIP/2.0/UDP 127.0.0.1:5080;branch=z9hG4bKa';
const NEXT_VIA = 'SIP/2.0/TCP proxy.example;branch=z9hG4bKb';

test.each([
  ['a plain request', {}],
  ['two Via lines', { Via: [OWN_VIA, NEXT_VIA] }],
  ['two Vias in a line', { Via: `${OWN_VIA};rport, ${NEXT_VIA}` }],
  ['a sender behind NAT', { Via: 'SIP/2.0/UDP 192.0.2.1:4000;rport;branch=z9hG4bKa' }],
  ['a Via with a host name', { Via: 'SIP/2.0/UDP phone.example:5080;branch=z9hG4bKa' }],
  ['an RFC 2543 branch', { Via: 'SIP/2.0/UDP 127.0.0.1:5080;branch=1' }],
  ['compact forms', { Via: undefined, To: undefined, 'Call-ID': undefined, v: OWN_VIA, t: 'tel:+1', i: 'short' }],
  ['names outside ASCII', { To: '"Zoë" <tel:+1>;x=y', From: '"李" <tel:+2>;tag=1' }],
  ['a tag inside the URI', { To: '<sip:a@b;tag=1>' }],
  ['a folded line', { From: '<tel:+2>\r\n ;tag=1' }],
])('with %s, the refusal is the same whether it was skimmed or parsed', async (_name, headers) => {
  const { caller, answerTo, admits } = await refusing();
  const request = caller.request('MESSAGE', headers, 'Via: in the body\r\n\r\n');
  const skimmed = await answerTo(request);
  admits.mockReturnValueOnce(true);
  await answerTo(caller.request('MESSAGE'));
  const parsed = await answerTo(request);
  expect(contentOf(skimmed)).toEqual(contentOf(parsed));
  expect(contentOf(skimmed)).toMatchObject({
    start: 'SIP/2.0 503 Service Unavailable',
    to: [expect.stringMatching(/;tag=ours$/)],
  });
});

test('a copy of a request that was served gets its answer again', async () => {
  const { answerTo, earlier } = await refusing();
  expect((await answerTo(earlier)).name).toBe('403 MESSAGE');
});

test('a copy of an INVITE in progress is not refused, and neither is its CANCEL', async () => {
  const { caller, callee, engine, dial } = await sipWorld();
  const { invite, relayed } = await dial();
  engine.admission = { admits: () => false };
  await caller.send(caller.request('MESSAGE'));
  await caller.send(invite);
  caller.got('503 MESSAGE', '100 INVITE');
  await caller.send(invite.bytes.toString().replaceAll('INVITE', 'CANCEL'));
  caller.got('200 CANCEL', '487 INVITE');
  await callee.reply(relayed, 487);
});

test('a request in a dialog, an emergency call and an awaited reply are served', async () => {
  const { caller, answerTo, engine } = await refusing();
  engine.correlations.set('awaited', {});
  const answers = [];
  for (const request of [
    caller.request('MESSAGE', { To: '<tel:+1> ; TAG = 1' }),
    caller.request('MESSAGE', {}, '', 'urn:service:sos'),
    caller.request('MESSAGE', { 'in-reply-to': 'awaited' }),
  ]) {
    await answerTo(caller.request('MESSAGE'));
    answers.push((await answerTo(request)).name);
  }
  expect(answers).toEqual(['481 MESSAGE', '403 MESSAGE', '403 MESSAGE']);
});

test.each([
  [true, '403 MESSAGE'],
  [false, '503 MESSAGE'],
])('a skimmed request is judged once and counted once, when the verdict is %s', async (verdict, answer) => {
  const { caller, answerTo, admits, adapter } = await refusing();
  admits.mockReturnValue(verdict);
  expect((await answerTo(caller.request('MESSAGE'))).name).toBe(answer);
  expect([admits.mock.calls.length, adapter.stack.statistics.requestsReceived]).toEqual([1, 3]);
});
