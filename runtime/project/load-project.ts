import { resolve } from 'node:path';
import type { Analysis } from '../../dsl/check/analysis.ts';
import { compareLocations, type Diagnostic, hasErrors } from '../../dsl/diagnostic.ts';
import { assemble } from '../../dsl/link/assemble.ts';
import { buildImage } from '../../dsl/link/build-image.ts';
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

export interface CheckedProject extends Omit<LoadedProject, 'compiled'> {
  /** Unset when an error kept the scripts from being checked. */
  readonly analysis?: Analysis;
}

/** The one way into a project, so that `check`, `test` and `serve` reach the same verdict. */
export async function checkProject(folder: string, options: LoadOptions = {}): Promise<CheckedProject> {
  const directory = resolve(folder);
  const { setup, diagnostics: setupDiagnostics } = await loadSetup(directory, options);
  const scan = await scanProject(directory, setup?.config.dataDirectory);
  const onDisk = await Snapshot.read(directory, scan);
  const snapshot = options.overlay ? await onDisk.with(options.overlay) : onDisk;
  const project = { directory, files: snapshot.files, scan, snapshot, setup };
  const earlyDiagnostics = [...setupDiagnostics, ...snapshot.diagnostics];
  if (!setup || hasErrors(earlyDiagnostics)) return { ...project, diagnostics: earlyDiagnostics };

  const analysis = new Compiler(setup.plugins.catalogue).check(snapshot.files);
  return { ...project, analysis, diagnostics: [...earlyDiagnostics, ...analysis.diagnostics].sort(compareLocations) };
}

export async function loadProject(folder: string, options?: LoadOptions): Promise<LoadedProject> {
  const { analysis, ...project } = await checkProject(folder, options);
  if (!analysis || hasErrors(project.diagnostics)) return project;
  return { ...project, compiled: assemble(buildImage(analysis, project.snapshot.revision), analysis.catalogue) };
}

export function isValid(project: LoadedProject): project is ValidProject {
  return project.compiled !== undefined;
}
