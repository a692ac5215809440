import type { FieldInfo } from '../catalogue.ts';
import type { Step } from '../check/routine.ts';
import type { Location, Site } from '../program.ts';
import type { KeyPart } from '../selection-key.ts';
import type { Configuration } from '../settings/configuration.ts';
import type { PackedTexts } from './packed-texts.ts';

/**
 * A checked project as data that can be posted from a worker. It lives only in memory. What grows with the project
 * is held in arrays, which move without a pause in traffic, and is unpacked piece by piece.
 */
export interface ProjectImage {
  readonly revision: string;
  readonly fields: readonly FieldInfo[];
  readonly configuration: Configuration;
  /** The JSON of each `RoutineImage`. */
  readonly routines: PackedTexts;
  /** Where the sites of each routine start in `Program.sites`. */
  readonly siteStarts: Uint32Array;
  /** The number of each named script. */
  readonly scripts: ReadonlyMap<string, number>;
  /** The keys that have blocks or settings, sorted. */
  readonly planKeys: PackedTexts;
  /** For each of those keys, its `BlockImage`s as JSON. */
  readonly plans: PackedTexts;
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
