import type { Host } from '../host.ts';
import { SeededRandom } from './seeded-random.ts';
import { VirtualClock } from './virtual-clock.ts';
import { VirtualNetwork } from './virtual-network.ts';

/** A world without sockets, in which time passes only when asked to and the same seed gives the same run. */
export class VirtualHost implements Host {
  readonly clock: VirtualClock;
  readonly random: SeededRandom;
  readonly network: VirtualNetwork;

  constructor({ seed = 1, startTime = Date.UTC(2030, 0, 1, 12) } = {}) {
    this.clock = new VirtualClock(startTime);
    this.random = new SeededRandom(seed);
    this.network = new VirtualNetwork(this.clock);
  }
}
