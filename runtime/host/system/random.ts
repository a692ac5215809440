import { randomFillSync, randomInt } from 'node:crypto';
import type { Random } from '../host.ts';

const TOKEN_LENGTH = 16;
const POOL_BYTES = 512;

// Tags and branches must be unguessable (RFC 3261 §19.3); one call into OpenSSL serves many of them.
const entropy = Buffer.alloc(32 * 1024);
let entropyUsed = entropy.length;
// A token keeps the text that it was cut from alive, so that text is short.
let pool = '';
let used = 0;

export const systemRandom: Random = {
  integer: (bound) => randomInt(bound),
  token() {
    if (used === pool.length) {
      pool = nextPool();
      used = 0;
    }
    used += TOKEN_LENGTH;
    return pool.slice(used - TOKEN_LENGTH, used);
  },
};

function nextPool(): string {
  if (entropyUsed === entropy.length) {
    randomFillSync(entropy);
    entropyUsed = 0;
  }
  entropyUsed += POOL_BYTES;
  return entropy.toString('hex', entropyUsed - POOL_BYTES, entropyUsed);
}
