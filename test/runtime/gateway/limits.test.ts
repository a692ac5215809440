import { expect, test } from 'vitest';
import { sipWorld } from '../../support/sip-gateway.ts';

async function limitedTo(limits) {
  const script = 'plan "::::" { at SipTransaction_Start { run SipReject status 403 } }';
  const world = await sipWorld({
    script,
    sections: { limits: { maxSessions: 100, overloadAfterMs: 1500, ...limits } },
  });
  const isServed = async (uri?) => {
    await world.caller.send(world.caller.request('MESSAGE', {}, '', uri));
    return world.caller.inbox.pop().name === '403 MESSAGE';
  };
  return { ...world, isServed };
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

test('a burst is served, but a standing queue tightens the bound until it has gone', async () => {
  const { host, isServed, wait } = await limitedTo({});
  const servedWhenBusyFor = (ms) => {
    host.clock.busyForMs = () => ms;
    return isServed();
  };
  expect(await servedWhenBusyFor(1000)).toBe(true);
  expect(await servedWhenBusyFor(1600)).toBe(false);
  expect(await servedWhenBusyFor(100)).toBe(false);
  expect(await servedWhenBusyFor(10)).toBe(true);
  await wait(2000);
  expect(await servedWhenBusyFor(100)).toBe(true);
});
