import type { SccpAddress } from '../sccp/address-notation.ts';
import type { Association } from './association.ts';

/** A peer that has this much unread is treated as unreachable, rather than being queued for without limit. */
const MAX_BACKLOG = 4 << 20;

export interface Route {
  readonly association: Association;
  readonly dpc: number;
}

export function isUsable({ association, dpc }: Route): boolean {
  const { state, pipe, destinations } = association;
  return state === 'active' && pipe.backlog < MAX_BACKLOG && destinations.reaches(dpc);
}

/** Higher is better, and below 0 is no route. */
function fitness({ options }: Association, pointCode: number | undefined, digits = ''): number {
  if (pointCode !== undefined) return options.pointCode === pointCode ? 1 : 0;
  if (!options.prefixes) return 0;
  return Math.max(-1, ...options.prefixes.map((prefix) => (digits.startsWith(prefix) ? prefix.length : -1)));
}

/**
 * A point code goes to the link that ends there, or else through any other. A global title goes to the peer of the
 * link with its longest prefix, for translation. Equal links share the load by `sls`.
 */
export function chooseRoute(
  associations: readonly Association[],
  { pc, digits }: Pick<SccpAddress, 'pc' | 'digits'>,
  sls: number,
): Route | undefined {
  let best: Route[] = [];
  let bestFitness = 0;
  for (const association of associations) {
    const route = { association, dpc: pc ?? association.options.pointCode };
    const fit = fitness(association, pc, digits);
    if (fit < bestFitness || !isUsable(route)) continue;
    if (fit > bestFitness) best = [];
    bestFitness = fit;
    best.push(route);
  }
  return best[sls % best.length];
}
