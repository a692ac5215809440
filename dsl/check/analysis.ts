import type { Catalogue } from '../catalogue.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Configuration } from '../settings/configuration.ts';
import type { CallGraph } from './call-graph.ts';
import type { CheckedFile } from './check-file.ts';
import type { Names } from './names.ts';
import type { Plans } from './plans.ts';

/** All that the checker has found out about a project, whether or not it has errors. */
export interface Analysis {
  /** In the order of files and lines. */
  readonly diagnostics: readonly Diagnostic[];
  readonly catalogue: Catalogue;
  readonly configuration: Configuration;
  readonly names: Names;
  /** The script files, by path. */
  readonly files: ReadonlyMap<string, CheckedFile>;
  readonly graph: CallGraph;
  readonly plans: Plans;
}
