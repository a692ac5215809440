import type { Infer, Random } from 'signalbox';

const IMSI = { type: 'string', pattern: '^\\d{6,15}$' } as const;
const IMSI_DIGITS = 15;
export const NETWORK_CODE = { type: 'string', pattern: '^\\d{5,6}$' } as const;

export const POOL = {
  type: 'object',
  properties: {
    networks: {
      type: 'array',
      items: { type: 'string', pattern: '^\\d{1,6}$' },
      description: 'Prefixes of the MCC and MNC that it serves; the longest wins. Without them, it serves the rest.',
    },
    first: { ...IMSI, description: 'The lowest IMSI of a range. Each IMSI has as many digits as this.' },
    last: { ...IMSI, description: 'The highest IMSI of the range.' },
    imsis: { type: 'array', items: IMSI, minItems: 1, description: 'The IMSIs themselves, instead of a range.' },
  },
  dependencies: { first: ['last'], last: ['first'] },
  oneOf: [{ required: ['first'] }, { required: ['imsis'] }],
  additionalProperties: false,
} as const;

type Pool = Infer<Omit<typeof POOL, 'oneOf' | 'dependencies'>>;

/** The pool for a network; without one, every IMSI of that network. */
export function poolFor(pools: readonly Pool[], network: string): Pool {
  const fit = ({ networks = [''] }: Pool) =>
    Math.max(-1, ...networks.map((prefix) => (network.startsWith(prefix) ? prefix.length : -1)));
  const [best] = pools.filter((pool) => fit(pool) >= 0).sort((one, other) => fit(other) - fit(one));
  return best ?? { first: network.padEnd(IMSI_DIGITS, '0'), last: network.padEnd(IMSI_DIGITS, '9') };
}

/**
 * Each IMSI of the pool once, from a random place: a sender cannot guess the next one, and nodes need no share of
 * their own, because the store settles a clash.
 */
export function* candidatesOf({ imsis, first = '', last = '' }: Pool, random: Random): Generator<string> {
  const lowest = Math.min(Number(first), Number(last));
  const size = imsis?.length ?? Math.abs(Number(last) - Number(first)) + 1;
  const start = (random.integer(2 ** 21) * 2 ** 32 + random.integer(2 ** 32)) % size;
  for (let step = 0; step < size; step++) {
    const index = (start + step) % size;
    yield imsis?.[index] ?? String(lowest + index).padStart(first.length, '0');
  }
}
