import type { FieldInfo } from '../catalogue.ts';
import type { Step } from '../check/routine.ts';
import type { Location, Site } from '../program.ts';
import type { KeyPart } from '../selection-key.ts';
import type { Configuration } from '../settings/configuration.ts';

/**
 * A checked project as data that can be posted from a worker. It lives only in memory. What grows with the project
 * is held in strings, which are copied many times faster than objects, and is unpacked piece by piece.
 */
export interface ProjectImage {
  readonly revision: string;
  readonly fields: readonly FieldInfo[];
  readonly configuration: Configuration;
  /** The JSON of each `RoutineImage`, end to end. Routine `n` runs from `routineStarts[n]` to `routineStarts[n + 1]`. */
  readonly routines: string;
  readonly routineStarts: Uint32Array;
  /** Likewise, where the sites of each routine are in `Program.sites`. */
  readonly siteStarts: Uint32Array;
  /** The number of each named script. */
  readonly scripts: ReadonlyMap<string, number>;
  /** For each key that has blocks, its `BlockImage`s as JSON. A key that only has settings has none. */
  readonly plans: ReadonlyMap<string, string>;
  /** The values that any key gives to each of its fields. */
  readonly keyValues: Readonly<Record<KeyPart, ReadonlySet<string>>>;
}

export interface RoutineImage {
  readonly steps: readonly Step[];
  readonly sites: readonly Omit<Site, 'id'>[];
}

export interface BlockImage {
  readonly slot: number;
  readonly routine: number;
  readonly location: Location;
}
