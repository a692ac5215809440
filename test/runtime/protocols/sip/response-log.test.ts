import { expect, test } from 'vitest';
import { VirtualClock } from '../../../../runtime/host/virtual/virtual-clock.ts';
import { ResponseLog } from '../../../../runtime/protocols/sip/transaction/response-log.ts';

const LIFETIME_MS = 32_000;
const keyOf = (index) => `z9hG4bK-${index} zoë.example 5060 MESSAGE`;
/** Some are empty, and some are larger than a page. */
const responseOf = (index) => Buffer.alloc(index % 997 === 0 ? 70_000 : (index * 37) % 600, index);

test('each response is kept whole for its lifetime and no longer, while the rate rises and falls', async () => {
  const clock = new VirtualClock(0);
  const log = new ResponseLog(clock, LIFETIME_MS);
  const addedAt = [];
  for (const count of [1, 50, 3000, 0, 0, 0, 0, 0, 2, 700, 700, 9000, 1, 0, 0, 0, 0, 0]) {
    for (let left = count; left > 0; left--) {
      const index = addedAt.push(clock.now()) - 1;
      log.add(keyOf(index), responseOf(index));
    }
    await clock.advance(7750);
    const isYoung = (time) => clock.now() - time < LIFETIME_MS;
    const isRight = (time, index) => {
      const found = log.get(keyOf(index));
      return isYoung(time) ? found?.equals(responseOf(index)) : found === undefined;
    };
    expect([addedAt.every(isRight), log.size]).toEqual([true, addedAt.filter(isYoung).length]);
  }
  expect([log.size, clock.pendingTimers]).toEqual([0, 0]);
});
