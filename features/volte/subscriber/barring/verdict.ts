import type { Rule } from '../../rules.ts';

export const DECLINE = 603;

/** What rules that all match say together: one that allows outweighs any that bar (TS 24.611 §4.9.1). */
export function verdictOf(matching: readonly Rule[]): 'allow' | 'bar' | undefined {
  if (matching.length === 0) return undefined;
  return matching.some(({ allow }) => allow) ? 'allow' : 'bar';
}
