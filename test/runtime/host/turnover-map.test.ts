import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TurnoverMap } from '../../../runtime/host/turnover-map.ts';

test('it behaves as a Map does', () => {
  const call = fc.tuple(fc.constantFrom('set', 'set', 'delete', 'get', 'has'), fc.nat(8), fc.integer());
  const agrees = fc.property(fc.array(call, { size: 'large' }), (calls) => {
    const [ours, plain] = [new TurnoverMap(), new Map()];
    for (const [method, key, value] of calls) {
      const [got, expected] = [ours[method](key, value), plain[method](key, value)];
      if (method !== 'set') expect(got).toBe(expected);
    }
    expect([ours.size, ours.values()]).toEqual([plain.size, [...plain.values()]]);
  });
  fc.assert(agrees, { seed: 1 });
});
