import type { Location } from '../../dsl/program.ts';

/** A fault at a known place in a plugin's source. */
export class PluginSourceError extends Error {
  constructor(
    message: string,
    readonly location: Location,
  ) {
    super(message);
  }
}
