import { describe, expect, test } from 'vitest';
import { sdp } from '../../../support/raw-sip.ts';
import { sipWorld } from '../../../support/sip-gateway.ts';

describe('within a call', () => {
  test('a re-INVITE from the callee is relayed, and moves its target', async () => {
    const { caller, callee, connect } = await sipWorld();
    const { relayed, hangUp } = await connect();
    await callee.send(
      callee.asCallee(relayed, 'INVITE', { Contact: '<sip:moved@127.0.0.1:5070>' }, sdp(5000, 'a=sendonly')),
    );
    const hold = caller.got('INVITE');
    expect(hold.body.toString()).toContain('a=sendonly');
    await caller.reply(hold, 200, {}, sdp(4000, 'a=recvonly'));
    await callee.send(callee.asCaller(callee.got('100 INVITE', '200 INVITE'), 'ACK'));
    expect(caller.got('ACK').header('CSeq')).toBe(hold.header('CSeq').replace('INVITE', 'ACK'));
    await hangUp();
    expect(callee.history.at(-1).start).toBe('BYE sip:moved@127.0.0.1:5070 SIP/2.0');
  });

  test.each(['UPDATE', 'INFO', 'REFER', 'MESSAGE'])('%s is relayed with its body', async (method) => {
    const { caller, callee, connect } = await sipWorld();
    const { answer, hangUp } = await connect();
    await caller.send(caller.asCaller(answer, method, { 'Content-Type': 'application/dtmf-relay' }, 'Signal=5'));
    const request = callee.got(method);
    expect(request.body.toString()).toBe('Signal=5');
    await callee.reply(request, 200);
    caller.got(`200 ${method}`);
    await hangUp();
  });

  test.each(['INVITE', 'UPDATE'])('offers that cross in %s both get 491, and the call stays up', async (method) => {
    const { caller, callee, connect, wait } = await sipWorld();
    const { relayed, answer, hangUp } = await connect();
    await caller.send(caller.asCaller(answer, method, {}, sdp(4002)));
    const offer = callee.got(method);
    await callee.send(callee.asCallee(relayed, method, {}, sdp(5002)));
    callee.got(`491 ${method}`);
    await callee.reply(offer, 491);
    expect(caller.inbox.at(-1).name).toBe(`491 ${method}`);
    await wait(40_000);
    caller.inbox = [];
    callee.inbox = [];
    await hangUp();
  });

  test('a request that is out of order gets 500, and one for no dialog 481', async () => {
    const { caller, callee, connect } = await sipWorld();
    const { answer, hangUp } = await connect();
    await caller.send(caller.asCaller(answer, 'INFO', { CSeq: '1 INFO' }));
    await caller.send(caller.asCaller(answer, 'BYE', { 'Call-ID': 'another' }));
    caller.got('500 INFO', '481 BYE');
    callee.got();
    await hangUp();
  });

  test('a 481 from one side ends both', async () => {
    const { caller, callee, connect } = await sipWorld();
    const { answer } = await connect();
    await caller.send(caller.asCaller(answer, 'UPDATE'));
    await callee.reply(callee.got('UPDATE'), 481);
    caller.got('481 UPDATE', 'BYE');
  });
});

describe('early dialogs', () => {
  const reliable = (tag, RSeq) => ({ tag, Require: '100rel', RSeq });
  const rackOf = (response) => ({ RAck: `${response.header('RSeq')} ${response.header('CSeq')}` });

  test('each fork has its own tag upstream, and gets its own PRACK and UPDATE', async () => {
    const { caller, callee, dial, wait } = await sipWorld();
    const { relayed } = await dial({ Supported: '100rel' });
    await callee.reply(relayed, 183, reliable('desk', 7), sdp(5000));
    await callee.reply(relayed, 183, reliable('desk', 7), sdp(5000));
    const desk = caller.got('183 INVITE');
    await callee.reply(relayed, 183, reliable('mobile', 90), sdp(6000));
    const mobile = caller.got('183 INVITE');
    expect(desk.tag('To')).not.toBe(mobile.tag('To'));

    for (const [response, tag, rseq] of [
      [desk, 'desk', 7],
      [mobile, 'mobile', 90],
    ]) {
      await caller.send(caller.asCaller(response, 'PRACK', rackOf(response)));
      const prack = callee.got('PRACK');
      expect([prack.tag('To'), prack.header('RAck')]).toEqual([tag, `${rseq} ${relayed.header('CSeq')}`]);
      await callee.reply(prack, 200, { tag });
      caller.got('200 PRACK');
    }
    await callee.send(callee.asCallee(relayed, 'UPDATE', { tag: 'desk' }, sdp(5002)));
    const update = caller.got('UPDATE');
    expect(update.tag('From')).toBe(desk.tag('To'));
    await caller.reply(update, 200, {}, sdp(4000));
    callee.got('200 UPDATE');
    await wait(5000);

    await callee.reply(relayed, 200, { tag: 'mobile' });
    const answer = caller.got('200 INVITE');
    expect(answer.tag('To')).toBe(mobile.tag('To'));
    await caller.send(caller.asCaller(answer, 'ACK'));
    expect(callee.got('ACK').tag('To')).toBe('mobile');

    await callee.reply(relayed, 200, { tag: 'desk' });
    const bye = callee.got('ACK', 'BYE');
    expect(bye.tag('To')).toBe('desk');
    await callee.reply(bye, 200);
    await caller.send(caller.asCaller(answer, 'BYE'));
    await callee.reply(callee.got('BYE'), 200);
  });

  test('a reliable response is repeated until the caller gives up on it', async () => {
    const { caller, callee, dial, wait } = await sipWorld();
    await callee.reply((await dial({ Supported: '100rel' })).relayed, 183, reliable('a', 1), sdp(5000));
    await wait(32_000);
    caller.got(...Array(7).fill('183 INVITE'), '504 INVITE');
    callee.got('CANCEL');
  });

  test('the gateway sends the PRACK for a caller that cannot', async () => {
    const { caller, callee, dial } = await sipWorld();
    const { relayed } = await dial();
    await callee.reply(relayed, 180, reliable('a', 5));
    expect(caller.got('180 INVITE').lines.join()).not.toMatch(/RSeq|100rel/);
    await callee.reply(callee.got('PRACK'), 200);
    await callee.reply(relayed, 603);
    caller.got('603 INVITE');
  });
});

test('a subscription lives from a NOTIFY that overtakes the 200 until the last NOTIFY', async () => {
  const { caller, callee, engine, wait } = await sipWorld();
  await caller.send(caller.request('SUBSCRIBE', { Event: 'reg', Expires: 600 }));
  const subscribe = callee.got('SUBSCRIBE');
  const notify = async (state) => {
    await callee.send(callee.asCallee(subscribe, 'NOTIFY', { Event: 'reg', 'Subscription-State': state }));
    const relayed = caller.got('NOTIFY');
    await caller.reply(relayed, 200);
    callee.got('200 NOTIFY');
    return relayed;
  };
  const first = await notify('active;expires=600');
  await callee.reply(subscribe, 200, { Expires: 600 });
  expect(caller.got('200 SUBSCRIBE').tag('To')).toBe(first.tag('From'));
  await wait(500_000);
  expect(engine.sessions.size).toBe(1);
  await notify('terminated;reason=timeout');
});

test('a proxied call keeps its dialog, and leaves the gateway with the answer', async () => {
  const script = 'plan "::::" { at SipAccess_SubscriberCheck { run SipRoute proxy true } }';
  const { caller, callee, dial, engine } = await sipWorld({ script });
  const { invite, relayed } = await dial();
  for (const name of ['From', 'Call-ID', 'CSeq', 'Contact']) expect(relayed.header(name)).toBe(invite.header(name));
  expect([relayed.all('Via').slice(1), relayed.all('Record-Route')]).toEqual([invite.all('Via'), []]);
  await callee.reply(relayed, 200, {}, sdp(5000));
  await callee.reply(relayed, 200, {}, sdp(5000));
  for (const answer of caller.inbox) {
    expect([answer.tag('To'), answer.header('Contact'), answer.all('Via')]).toEqual([
      'callee',
      '<sip:callee@127.0.0.1:5070>',
      invite.all('Via'),
    ]);
  }
  caller.got('200 INVITE', '200 INVITE');
  callee.got();
  expect(engine.sessions.size).toBe(0);
});
