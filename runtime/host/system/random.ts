import { randomBytes, randomInt } from 'node:crypto';
import type { Random } from '../host.ts';

const TOKEN_LENGTH = 16;

// Tags and branches must be unguessable (RFC 3261 §19.3); one call into OpenSSL serves many of them.
let pool = '';
let used = 0;

export const systemRandom: Random = {
  integer: (bound) => randomInt(bound),
  token() {
    if (used === pool.length) {
      pool = randomBytes(TOKEN_LENGTH * 64).toString('hex');
      used = 0;
    }
    used += TOKEN_LENGTH;
    return pool.slice(used - TOKEN_LENGTH, used);
  },
};
