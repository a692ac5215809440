import type { Catalogue } from './catalogue.ts';
import type { Analysis } from './check/analysis.ts';
import { CallGraph } from './check/call-graph.ts';
import { type CheckedFile, checkFile } from './check/check-file.ts';
import { Names, nameOf } from './check/names.ts';
import { checkPoints, indexPlans } from './check/plans.ts';
import { ProjectReporter } from './check/project-reporter.ts';
import { compareLocations, type Diagnostic, hasErrors } from './diagnostic.ts';
import { checkFlow } from './flow/check-flow.ts';
import { assemble } from './link/assemble.ts';
import { buildImage } from './link/build-image.ts';
import type { ProjectImage } from './link/image.ts';
import type { ListCache } from './lists/read-lists.ts';
import type { CompiledProject } from './program.ts';
import { type Configuration, readConfiguration } from './settings/configuration.ts';
import { type Files, kindOf } from './text/file-kinds.ts';

export interface CompileOptions {
  /** The name of the revision; by default a hash of the files. */
  readonly revision?: string;
}

interface Configured {
  readonly files: Files;
  readonly configuration: Configuration;
  readonly diagnostics: readonly Diagnostic[];
  readonly names: Names;
  /** Differs whenever `names` does. */
  readonly signature: string;
}

/** Checks and compiles one project again and again, doing over only what depends on what has changed. */
export class Compiler {
  private readonly lists: ListCache = new Map();
  private configured: Configured | undefined;
  private checked = new Map<string, CheckedFile>();

  /** Following sessions only ever gives warnings, so a caller that shows none can do without. */
  constructor(
    readonly catalogue: Catalogue,
    private readonly options = { followsSessions: true },
  ) {}

  check(files: Files): Analysis {
    const { configuration, names, diagnostics: ofConfiguration } = this.configure(files);
    this.checked = new Map(
      pathsOf(files, ['script']).map((path) => [
        path,
        checkFile(path, files[path] as string, names, this.checked.get(path)),
      ]),
    );
    const scripts = [...this.checked.values()];

    const diagnostics = [...ofConfiguration, ...scripts.flatMap((file) => file.diagnostics)];
    const reports = new ProjectReporter(diagnostics);
    const graph = new CallGraph(scripts, reports);
    const plans = indexPlans(scripts, reports);
    checkPoints(scripts, graph, names, reports);
    const analysis = {
      diagnostics,
      catalogue: this.catalogue,
      configuration,
      names,
      files: this.checked,
      graph,
      plans,
    };
    // What a broken statement would have done is unknown, so following sessions past it would raise false alarms.
    if (this.options.followsSessions && !hasErrors(diagnostics)) checkFlow(analysis, reports);
    diagnostics.sort(compareLocations);
    return analysis;
  }

  /** There is an image unless there are errors. `assemble` makes it a project, in this thread or another. */
  compile(
    files: Files,
    { revision }: CompileOptions = {},
  ): { diagnostics: readonly Diagnostic[]; image?: ProjectImage } {
    const analysis = this.check(files);
    const { diagnostics } = analysis;
    return hasErrors(diagnostics)
      ? { diagnostics }
      : { diagnostics, image: buildImage(analysis, revision ?? hashOf(files)) };
  }

  private configure(all: Files): Configured {
    const paths = pathsOf(all, ['settings', 'list']);
    const known = this.configured;
    if (
      known &&
      Object.keys(known.files).length === paths.length &&
      paths.every((path) => known.files[path] === all[path])
    ) {
      return known;
    }
    const files = Object.fromEntries(paths.map((path) => [path, all[path] as string]));
    const { configuration, diagnostics } = readConfiguration(files, this.catalogue, this.lists);
    const fields = configuration.fields.map(({ location: _location, ...field }) => field);
    const lists = configuration.lists.map(nameOf);
    const signature = JSON.stringify([fields, lists, configuration.isComplete]);
    const names =
      known?.signature === signature ? known.names : new Names(this.catalogue, fields, lists, configuration.isComplete);
    this.configured = { files, configuration, diagnostics, names, signature };
    return this.configured;
  }
}

/** There is a project unless there are errors. */
export function compileProject(
  files: Files,
  catalogue: Catalogue,
  options?: CompileOptions,
): { diagnostics: readonly Diagnostic[]; project?: CompiledProject } {
  const { diagnostics, image } = new Compiler(catalogue).compile(files, options);
  return image ? { diagnostics, project: assemble(image, catalogue) } : { diagnostics };
}

function pathsOf(files: Files, kinds: readonly ReturnType<typeof kindOf>[]): string[] {
  return Object.keys(files)
    .filter((path) => kinds.includes(kindOf(path)))
    .sort();
}

/** Two lanes of FNV-1a: it tells revisions apart, and is no defence against forgery. */
function hashOf(files: Files): string {
  let high = 0x811c9dc5;
  let low = 0x9e3779b9;
  for (const path of pathsOf(files, ['script', 'settings', 'list'])) {
    const text = `${path}\0${files[path]}\0`;
    for (let index = 0; index < text.length; index++) {
      high = Math.imul(high ^ text.charCodeAt(index), 0x01000193);
      low = Math.imul(low ^ (high >>> 15), 0x01000193);
    }
  }
  return [high, low].map((lane) => (lane >>> 8).toString(16).padStart(6, '0')).join('');
}
