import type { Difference } from './results.ts';

/** A step expected something that did not happen. */
export class Unmet extends Error {
  override readonly name = 'Unmet';

  constructor(
    message: string,
    readonly differences: readonly Difference[],
  ) {
    super(message);
  }
}

export function failIfAny(message: string, differences: readonly Difference[]): void {
  if (differences.length > 0) throw new Unmet(message, differences);
}
