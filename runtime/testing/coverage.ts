import type { Site } from '../../dsl/program.ts';
import type { SiteCoverage } from './results.ts';

/** Counts by `Site.id`, which settings and lists do not change, so one tally serves every variant of a project. */
export class CoverageTally {
  private readonly counts: [hitsOrTrue: number, whenFalse: number][] = [];

  count({ id }: Site, value = true): void {
    this.counts[id] ??= [0, 0];
    this.counts[id][value ? 0 : 1]++;
  }

  of(sites: readonly Site[]): SiteCoverage[] {
    return sites.map(({ id, kind, location, text }) => {
      const branches = this.counts[id] ?? [0, 0];
      return { location, text, hits: branches[0] + branches[1], ...(kind === 'condition' && { branches }) };
    });
  }
}

export interface Share {
  readonly covered: number;
  readonly total: number;
}

export function sharesOf(sites: readonly SiteCoverage[]): { statements: Share; branches: Share } {
  const share = (counts: number[]) => ({ covered: counts.filter(Boolean).length, total: counts.length });
  return {
    statements: share(sites.flatMap(({ hits, branches }) => (branches ? [] : [hits]))),
    branches: share(sites.flatMap(({ branches = [] }) => branches)),
  };
}

/** Rounded down, so that 100 means all. */
export function percentOf({ covered, total }: Share): number {
  return total === 0 ? 100 : Math.floor((covered / total) * 1000) / 10;
}
