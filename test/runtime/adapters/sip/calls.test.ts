import { describe, expect, test } from 'vitest';
import { sdp } from '../../../support/raw-sip.ts';
import { sipWorld } from '../../../support/sip-gateway.ts';

describe('a call', () => {
  test('has its own identifiers on each leg, and passes the rest through', async () => {
    const { caller, callee, dial } = await sipWorld();
    const { invite, relayed } = await dial({
      'X-Unknown': 'a, "b,c"',
      Contact: '<sip:a@127.0.0.1:5080>;+g.3gpp.mmtel',
    });
    expect(relayed.start).toBe(invite.start);
    expect(relayed.header('Call-ID')).not.toBe(invite.header('Call-ID'));
    expect(relayed.tag('From')).not.toBe(invite.tag('From'));
    expect(relayed.all('Via')).toHaveLength(1);
    expect(relayed.header('Max-Forwards')).toBe('69');
    expect(relayed.header('Contact')).toBe('<sip:127.0.0.1:5060>;+g.3gpp.mmtel');
    expect(relayed.header('X-Unknown')).toBe('a, "b,c"');
    expect(relayed.body).toEqual(invite.body);

    await callee.reply(relayed, 180);
    const ringing = caller.got('180 INVITE');
    await callee.reply(relayed, 200, { 'X-Answer': 'yes' }, sdp(5000));
    const answer = caller.got('200 INVITE');
    expect([answer.tag('To'), answer.header('X-Answer'), answer.header('Call-ID')]).toEqual([
      ringing.tag('To'),
      'yes',
      invite.header('Call-ID'),
    ]);
    await caller.send(caller.asCaller(answer, 'ACK'));
    expect(callee.got('ACK').start).toBe('ACK sip:callee@127.0.0.1:5070 SIP/2.0');

    await callee.send(callee.asCallee(relayed, 'BYE', { Reason: 'Q.850;cause=16' }));
    const bye = caller.got('BYE');
    expect([bye.start, bye.header('Reason'), bye.tag('To')]).toEqual([
      'BYE sip:a@127.0.0.1:5080 SIP/2.0',
      'Q.850;cause=16',
      invite.tag('From'),
    ]);
    await caller.reply(bye, 200);
    callee.got('200 BYE');
  });

  test('keeps its Call-ID when the setting says so', async () => {
    const { connect } = await sipWorld({ sip: { keepCallId: true } });
    const { invite, relayed, hangUp } = await connect();
    expect(relayed.header('Call-ID')).toBe(invite.header('Call-ID'));
    await hangUp();
  });

  test('that is refused is acknowledged hop by hop', async () => {
    const { caller, callee, dial, wait } = await sipWorld();
    const { invite, relayed } = await dial();
    await callee.reply(relayed, 486);
    expect(callee.got('ACK').header('Via')).toBe(relayed.header('Via'));
    await wait(500);
    const busy = caller.got('486 INVITE', '486 INVITE');
    await caller.send(caller.alongside(invite, 'ACK', { To: busy.header('To') }));
    await callee.reply(relayed, 486);
    await wait(5000);
    callee.got('ACK');
    caller.got();
  });

  test("follows the S-CSCF's Route set, and each side's Record-Route", async () => {
    const { caller, callee, phone } = await sipWorld();
    const scscf = await phone(5090);
    const back = '<sip:odi_4f2@127.0.0.1:5090;lr>';
    const headers = { Route: `<sip:as.ims.example;lr;orig>, ${back}`, 'Record-Route': '<sip:in@127.0.0.1:5090;lr>' };
    await caller.send(caller.request('INVITE', headers, sdp(4000), 'tel:+44-7700-900123'));
    const relayed = scscf.got('INVITE');
    expect([relayed.start, relayed.all('Route'), relayed.all('Record-Route')]).toEqual([
      'INVITE tel:+44-7700-900123 SIP/2.0',
      [back],
      [],
    ]);
    await scscf.reply(
      relayed,
      200,
      { 'Record-Route': '<sip:far@127.0.0.1:5091;lr>, <sip:near@127.0.0.1:5090;lr>' },
      sdp(5000),
    );
    const answer = caller.got('100 INVITE', '200 INVITE');
    expect(answer.all('Record-Route')).toEqual(['<sip:in@127.0.0.1:5090;lr>']);
    await caller.send(caller.asCaller(answer, 'ACK'));
    expect(scscf.got('ACK').all('Route')).toEqual(['<sip:near@127.0.0.1:5090;lr>', '<sip:far@127.0.0.1:5091;lr>']);
    await scscf.send(scscf.asCallee(relayed, 'BYE'));
    const bye = scscf.got('BYE');
    expect(bye.all('Route')).toEqual(['<sip:in@127.0.0.1:5090;lr>']);
    await scscf.reply(bye, 200);
    scscf.got('200 BYE');
    callee.got();
  });

  test('carries the answer of a late offer in its ACK', async () => {
    const { caller, callee, dial } = await sipWorld();
    const { relayed } = await dial({}, '');
    await callee.reply(relayed, 200, {}, sdp(5000));
    const answer = caller.got('200 INVITE');
    callee.got();
    await caller.send(caller.asCaller(answer, 'ACK', {}, sdp(4000)));
    expect(callee.got('ACK').body.toString()).toBe(sdp(4000));
    await caller.send(caller.asCaller(answer, 'BYE'));
    await callee.reply(callee.got('BYE'), 200);
  });

  test('ends when both sides hang up at once', async () => {
    const { caller, callee, connect } = await sipWorld();
    const { relayed, answer } = await connect();
    await caller.send(caller.asCaller(answer, 'BYE'));
    const bye = callee.got('BYE');
    await callee.send(callee.asCallee(relayed, 'BYE'));
    await callee.reply(bye, 200);
    callee.got('200 BYE');
    caller.got('200 BYE');
  });

  test("holds the callee's BYE until the caller has acknowledged the answer", async () => {
    const { caller, callee, dial } = await sipWorld();
    const { relayed } = await dial();
    await callee.reply(relayed, 200, {}, sdp(5000));
    await callee.send(callee.asCallee(relayed, 'BYE'));
    await caller.send(caller.asCaller(caller.got('200 INVITE'), 'ACK'));
    await caller.reply(caller.got('BYE'), 200);
    callee.got('ACK', '200 BYE');
  });

  test('ends with a BYE that overtakes a lost ACK', async () => {
    const { caller, callee, dial } = await sipWorld();
    const { relayed } = await dial();
    await callee.reply(relayed, 200, {}, sdp(5000));
    await caller.send(caller.asCaller(caller.got('200 INVITE'), 'BYE'));
    await callee.reply(callee.got('ACK', 'BYE'), 200);
    caller.got('200 BYE');
  });
});

describe('CANCEL', () => {
  test('is answered at once, and passed on with its Reason', async () => {
    const { caller, callee, dial } = await sipWorld();
    const { invite, relayed } = await dial();
    await callee.reply(relayed, 180);
    await caller.send(caller.alongside(invite, 'CANCEL', { Reason: 'SIP;cause=200' }));
    caller.got('180 INVITE', '200 CANCEL', '487 INVITE');
    const cancel = callee.got('CANCEL');
    expect([cancel.header('Via'), cancel.header('Reason')]).toEqual([relayed.header('Via'), 'SIP;cause=200']);
    await callee.reply(cancel, 200);
    await callee.reply(relayed, 487);
    callee.got('ACK');
  });

  test('waits downstream for a provisional response', async () => {
    const { caller, callee, dial } = await sipWorld();
    const { invite, relayed } = await dial();
    await caller.send(caller.alongside(invite, 'CANCEL'));
    callee.got();
    await callee.reply(relayed, 100);
    callee.got('CANCEL');
  });

  test('that crosses the 200 leaves the answered leg with ACK, then BYE', async () => {
    const { caller, callee, dial, engine } = await sipWorld();
    const { invite, relayed } = await dial();
    await callee.reply(relayed, 180);
    await caller.send(caller.alongside(invite, 'CANCEL'));
    await callee.reply(relayed, 200, {}, sdp(5000));
    await callee.reply(callee.got('CANCEL', 'ACK', 'BYE'), 200);
    caller.got('180 INVITE', '200 CANCEL', '487 INVITE');
    expect(engine.sessions.size).toBe(0);
  });

  test('after the answer changes nothing, and without an INVITE gets 481', async () => {
    const { caller, callee, connect } = await sipWorld();
    const { invite, hangUp } = await connect();
    await caller.send(caller.alongside(invite, 'CANCEL'));
    await caller.send(caller.request('CANCEL'));
    caller.got('200 CANCEL', '481 CANCEL');
    callee.got();
    await hangUp();
  });
});

describe('timers', () => {
  test('an unanswered INVITE is repeated at doubling intervals, then fails with 408', async () => {
    const { caller, callee, dial, wait } = await sipWorld();
    await dial();
    await wait(31_999);
    callee.got(...Array(6).fill('INVITE'));
    caller.got();
    await wait(1);
    caller.got('408 INVITE');
  });

  test('a call that rings for ever is cancelled', async () => {
    const { caller, callee, dial, wait } = await sipWorld({ sip: { noAnswerSeconds: 60 } });
    await callee.reply((await dial()).relayed, 180);
    await wait(60_000);
    callee.got('CANCEL');
    caller.got('180 INVITE', '408 INVITE');
  });

  test('an answer that is never acknowledged is repeated, then both legs get BYE', async () => {
    const { caller, callee, dial, wait } = await sipWorld();
    await callee.reply((await dial()).relayed, 200, {}, sdp(5000));
    await wait(32_000);
    caller.got(...Array(11).fill('200 INVITE'), 'BYE');
    callee.got('ACK', 'BYE');
  });

  test('a repeated 200 gets the same ACK, and a repeated INVITE nothing', async () => {
    const { caller, callee, connect } = await sipWorld();
    const { invite, relayed, hangUp } = await connect();
    const ack = callee.history.at(-1);
    await callee.reply(relayed, 200, {}, sdp(5000));
    await caller.send(invite);
    expect(callee.got('ACK').bytes).toEqual(ack.bytes);
    await hangUp();
  });

  test('a BYE gets its 200 even if the other party has gone', async () => {
    const { caller, connect, wait } = await sipWorld();
    await caller.send(caller.asCaller((await connect()).answer, 'BYE'));
    await wait(4000);
    caller.got('200 BYE');
  });

  test('a call whose BYE never comes is ended', async () => {
    const { caller, callee, connect, wait } = await sipWorld({ sip: { maxCallSeconds: 600 } });
    await connect();
    await wait(600_000);
    caller.got('BYE');
    callee.got('BYE');
  });
});
