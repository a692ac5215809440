import { performance } from 'node:perf_hooks';
import { setImmediate as endOfTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { queuesInUse } from '../../../runtime/host/system/backlog.ts';
import { ReadAhead } from '../../../runtime/host/system/read-ahead.ts';

let now = 0;
beforeEach(() => {
  vi.spyOn(performance, 'now').mockImplementation(() => now);
});
afterEach(() => vi.restoreAllMocks());

/** A socket from which a turn of the event loop reads some datagrams, numbered by their port. */
function socket() {
  const handled = [];
  const queue = new ReadAhead((_bytes, { port }) => handled.push(port));
  onTestFinished(() => queue.clear());
  let sent = 0;
  const turn = (count, bytes = Buffer.alloc(1)) => {
    for (let read = 0; read < count; read++) queue.receive(bytes, { address: '127.0.0.1', port: sent++ });
    return endOfTurn();
  };
  return { handled, queue, turn };
}

test('light traffic is handled as it is read', async () => {
  const { handled, turn } = socket();
  for (let turns = 1; turns <= 20; turns++) {
    const ended = turn(10);
    expect(handled.length).toBe(10 * turns);
    await ended;
  }
});

test('however they come, all are handled once and in order', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(fc.nat(32), fc.constant(32)), { maxLength: 30 }), async (counts) => {
      const { handled, turn } = socket();
      for (const count of counts) await turn(count);
      for (let turns = 0; turns < 20; turns++) await turn(0);
      expect(handled).toEqual(Array.from({ length: counts.reduce((a, b) => a + b, 0) }, (_, index) => index));
      expect(queuesInUse.size).toBe(0);
    }),
  ));

test('a flood is read to its end before it is handled, and tells how long it has waited', async () => {
  const { handled, queue, turn } = socket();
  now = 1000;
  for (let turns = 0; turns < 10; turns++) await turn(32);
  expect(handled.length).toBe(30);
  now = 1005;
  await turn(0);
  expect([handled.length, queuesInUse.has(queue), queue.waitingSince]).toEqual([94, true, 1000]);
});

test('a socket that is never empty does not stop the handling', async () => {
  const { handled, turn } = socket();
  for (let turns = 0; turns < 10; turns++) await turn(32);
  now += 10;
  await turn(32);
  expect(handled.length).toBe(94);
});

test('it holds 8 MB at most, and drops nothing to keep to that', async () => {
  const { handled, turn } = socket();
  for (let turns = 0; turns < 10; turns++) await turn(32, Buffer.alloc(65_536 - 256));
  expect(handled).toEqual(Array.from({ length: 320 - 128 }, (_, index) => index));
});

test('nothing is handled after the socket has closed', async () => {
  const { handled, queue, turn } = socket();
  await turn(32);
  queue.clear();
  await turn(0);
  expect([handled.length, queuesInUse.size]).toEqual([30, 0]);
});
