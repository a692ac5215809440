import { CALLED_PARTY, CALLING_PARTY, defineFeature, sipLeg } from 'signalbox';
import { expect, test } from 'vitest';
import { sdp } from '../../../support/raw-sip.ts';
import { sipWorld } from '../../../support/sip-gateway.ts';

const describeRequest = (request) => request && { bytes: request.toBuffer(), origin: describeRequest(request.origin) };

test('a call that has been packed reads as it did, and goes on', async () => {
  const { engine, caller, callee, connect, wait } = await sipWorld();
  const { answer, hangUp } = await connect({ Route: '<sip:127.0.0.1:5060;lr;orig>', Subject: '=1 é', 'X-Empty': '' });
  const [session] = engine.sessions;
  const describe = () =>
    session.legs.map(({ initialRequest, ownRoute, localSdp, remoteSdp }) => ({
      request: describeRequest(initialRequest),
      ownRoute,
      localSdp,
      remoteSdp,
    }));
  const [before, request] = [describe(), session.legs[0].initialRequest];

  for (let round = 0; round < 2; round++) {
    await wait(60_000);
    expect(describe()).toEqual(before);
    expect(session.legs[0].initialRequest).not.toBe(request);
    await caller.send(caller.asCaller(answer, 'INFO'));
    await callee.reply(callee.got('INFO'), 200);
    caller.got('200 INFO');
  }
  await hangUp();
});

test('events do not put off the longest that a call may last', async () => {
  const { caller, callee, connect, wait } = await sipWorld({ sip: { maxCallSeconds: 10 } });
  const { answer } = await connect();
  await wait(9000);
  await caller.send(caller.asCaller(answer, 'INFO'));
  await callee.reply(callee.got('INFO'), 200);
  await wait(999);
  caller.got('200 INFO');
  await wait(1);
  await caller.reply(caller.got('BYE'), 200);
  await callee.reply(callee.got('BYE'), 200);
});

test("after a feature's own offer, the peer still sees one session with rising versions", async () => {
  const description = (origin, port) => `v=0\r\no=${origin} IN IP4 192.0.2.1\r\nm=audio ${port} RTP/AVP 8\r\n`;
  const Reoffer = defineFeature({
    name: 'Reoffer',
    summary: 'Offers the called party other media.',
    run({ session }) {
      if (session.event.leg === sipLeg(session, CALLING_PARTY)) {
        sipLeg(session, CALLED_PARTY).reoffer(Buffer.from(description('other 7 7', 2)));
      }
    },
  });
  const script = 'plan "::::" { at SipMidSession_PartyRequest { if session.EventMethod.INFO { run Reoffer } } }';
  const { caller, callee, dial } = await sipWorld({ script, plugin: { Reoffer } });
  const { relayed } = await dial({}, description('caller 1 18446744073709551610', 1));
  await callee.reply(relayed, 200, {}, sdp(5000));
  const answer = caller.got('200 INVITE');
  await caller.send(caller.asCaller(answer, 'ACK'));
  await caller.send(caller.asCaller(answer, 'INFO'));
  const own = callee.got('ACK', 'INFO', 'INVITE');
  expect(own.body.toString()).toBe(description('caller 1 18446744073709551611', 2));
  await callee.reply(own, 200, {}, sdp(5000));
  callee.got('ACK');

  // The second is the same description again, so its version stays.
  for (const version of ['18446744073709551612', '18446744073709551612']) {
    const offer = description('caller 1 18446744073709551610', 1);
    await caller.send(caller.asCaller(answer, 'UPDATE', {}, offer));
    const update = callee.got('UPDATE');
    expect(update.body.toString()).toBe(description(`caller 1 ${version}`, 1));
    await callee.reply(update, 200, {}, sdp(5000));
  }
  await caller.send(caller.asCaller(answer, 'BYE'));
  await callee.reply(callee.got('BYE'), 200);
});

test('a refused offer leaves the descriptions of both legs as they were', async () => {
  const { engine, caller, callee, connect } = await sipWorld();
  const { answer, hangUp } = await connect();
  await caller.send(caller.asCaller(answer, 'UPDATE', {}, sdp(4002)));
  await callee.reply(callee.got('UPDATE'), 488, {}, sdp(0));
  caller.got('488 UPDATE');
  const [{ legs }] = engine.sessions;
  expect(legs.map(({ remoteSdp, localSdp }) => [`${remoteSdp}`, `${localSdp}`])).toEqual([
    [sdp(4000), sdp(5000)],
    [sdp(5000), sdp(4000)],
  ]);
  await hangUp();
});
