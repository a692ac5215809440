import { resolve } from 'node:path';
import { compareLocations, type Diagnostic, hasErrors } from '../../dsl/diagnostic.ts';
import { assemble } from '../../dsl/link/assemble.ts';
import type { CompiledProject } from '../../dsl/program.ts';
import { Compiler } from '../../dsl/project.ts';
import type { Files } from '../../dsl/text/file-kinds.ts';
import { type Scan, scanProject } from './scan.ts';
import { loadSetup, type Setup, type SetupOptions } from './setup.ts';
import { type Changes, Snapshot } from './snapshot.ts';

export interface LoadOptions extends SetupOptions {
  /** Unsaved text, which counts instead of what is on disk. */
  readonly overlay?: Changes;
}

export interface LoadedProject {
  /** Absolute. */
  readonly directory: string;
  /** Scripts, settings, lists and tests. */
  readonly files: Files;
  readonly scan: Scan;
  readonly snapshot: Snapshot;
  readonly diagnostics: readonly Diagnostic[];
  /** Unset when `signalbox.yaml` or a plugin has errors. */
  readonly setup?: Setup;
  /** Unset when there is any error. */
  readonly compiled?: CompiledProject;
}

export type ValidProject = Required<LoadedProject>;

/** The one way into a project, so that `check`, `test` and `serve` reach the same verdict. */
export async function loadProject(folder: string, options: LoadOptions = {}): Promise<LoadedProject> {
  const directory = resolve(folder);
  const { setup, diagnostics: setupDiagnostics } = await loadSetup(directory, options);
  const scan = await scanProject(directory, setup?.config.dataDirectory);
  const onDisk = await Snapshot.read(directory, scan);
  const snapshot = options.overlay ? await onDisk.with(options.overlay) : onDisk;
  const project = { directory, files: snapshot.files, scan, snapshot, setup };
  const earlyDiagnostics = [...setupDiagnostics, ...snapshot.diagnostics];
  if (!setup || hasErrors(earlyDiagnostics)) return { ...project, diagnostics: earlyDiagnostics };

  const { catalogue } = setup.plugins;
  const { image, diagnostics } = new Compiler(catalogue).compile(snapshot.files, { revision: snapshot.revision });
  return {
    ...project,
    diagnostics: [...earlyDiagnostics, ...diagnostics].sort(compareLocations),
    compiled: image && assemble(image, catalogue),
  };
}

export function isValid(project: LoadedProject): project is ValidProject {
  return project.compiled !== undefined;
}
