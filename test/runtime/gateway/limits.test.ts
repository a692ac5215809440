import { expect, test } from 'vitest';
import { sipWorld } from '../../support/sip-gateway.ts';

async function limitedTo(limits) {
  const script = 'plan "::::" { at SipTransaction_Start { run SipReject status 403 } }';
  const world = await sipWorld({
    script,
    sections: { limits: { maxSessions: 100, overloadAfterMs: 400, ...limits } },
  });
  const isServed = async (uri?) => {
    await world.caller.send(world.caller.request('MESSAGE', {}, '', uri));
    return world.caller.inbox.pop().name === '403 MESSAGE';
  };
  const overload = async () => {
    world.host.clock.backlogMs = () => 300;
    expect(world.engine.admits()).toBe(true);
    await world.wait(400);
    expect(world.engine.admits()).toBe(false);
  };
  return { ...world, isServed, overload };
}

test('at the most sessions, a new one is refused and the call that is up goes on', async () => {
  const { connect, isServed } = await limitedTo({ maxSessions: 1 });
  const { hangUp } = await connect();
  expect([await isServed(), await isServed('urn:service:sos.fire')]).toEqual([false, true]);
  await hangUp();
  expect(await isServed()).toBe(true);
});

test.each(['maxSessionsPerSecond', 'maxSessionsPerSecondPerPeer'])(
  '%s holds at three times the rate',
  async (limit) => {
    const { isServed, wait } = await limitedTo({ [limit]: 20 });
    let served = 0;
    for (let sent = 0; sent < 600; sent++) {
      if (await isServed()) served++;
      await wait(10_000 / 600);
    }
    expect(served).toBe(204);
  },
);

test("one peer's rate does not count against another", async () => {
  const { engine } = await limitedTo({ maxSessionsPerSecondPerPeer: 1 });
  expect(['a', 'a', 'b'].map((peer) => engine.admits(peer))).toEqual([true, false, true]);
});

test('a burst or a pause is served, but a standing queue tightens the bound until it has gone', async () => {
  const { host, isServed, wait } = await limitedTo({});
  const servedAfter = async (ms, backlogMs) => {
    await wait(ms);
    host.clock.backlogMs = () => backlogMs;
    return isServed();
  };
  expect([await servedAfter(0, 5000), await servedAfter(399, 1000), await servedAfter(1, 100)]).not.toContain(false);
  expect([await servedAfter(1000, 101), await servedAfter(400, 101)]).toEqual([true, false]);
  expect([await servedAfter(0, 11), await servedAfter(0, 10)]).toEqual([false, true]);
  expect(await servedAfter(2500, 1000)).toBe(true);
});

test('overload lasts while much is refused, and a pause now and then does not prolong it', async () => {
  const { host, engine, wait, overload } = await limitedTo({});
  /** A hundred sessions a second, of which some meet a backlog of 100 ms. */
  const refusedInSecond = async (backlogged) => {
    let refused = 0;
    for (let sent = 0; sent < 100; sent++) {
      host.clock.backlogMs = () => (sent < backlogged ? 100 : 0);
      if (!engine.admits()) refused++;
      await wait(10);
    }
    return refused;
  };
  await overload();
  const refusals = [];
  for (const backlogged of [60, 60, 60, 60, 5, 5, 5, 60]) refusals.push(await refusedInSecond(backlogged));
  expect(refusals).toEqual([60, 60, 60, 60, 5, 5, 0, 0]);
});

test('in overload a follow-up is refused last, and nothing is kept of a refused request', async () => {
  const { host, engine, isServed, adapter, overload } = await limitedTo({});
  await overload();
  expect([await isServed(), adapter.stack.transactionCount]).toEqual([false, 0]);
  host.clock.backlogMs = () => 100;
  expect([engine.admits('centre'), engine.admits('centre', true)]).toEqual([false, true]);
});
