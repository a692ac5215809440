import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TextDocuments } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { findProject } from '../project/find-project.ts';
import { OpenProject } from './open-project.ts';

/** The projects to which the open files belong. */
export class Workspace {
  private readonly projects = new Map<string, Promise<OpenProject>>();
  private readonly readFromDisk = new Map<string, Promise<void>>();

  constructor(private readonly documents: TextDocuments<TextDocument>) {}

  /** Up to date with every edit so far. */
  async projectOf(uri: string): Promise<OpenProject | undefined> {
    const directory = directoryOf(uri);
    if (!directory) return undefined;
    const project = await remembered(this.projects, directory, () => OpenProject.open(directory));
    await remembered(this.readFromDisk, directory, () => project.readDisk());
    project.update(this.documents.all().filter((document) => directoryOf(document.uri) === directory));
    return project;
  }

  async openProjects(): Promise<OpenProject[]> {
    const oneFileEach = new Map(this.documents.keys().map((uri) => [directoryOf(uri), uri]));
    const projects = await Promise.all([...oneFileEach.values()].map((uri) => this.projectOf(uri)));
    return projects.filter((project) => project !== undefined);
  }

  filesChanged(): void {
    this.readFromDisk.clear();
  }

  /** `signalbox.yaml` or a plugin may have changed. */
  setupChanged(): void {
    this.projects.clear();
    this.filesChanged();
  }
}

function directoryOf(uri: string): string | undefined {
  if (!uri.startsWith('file:')) return undefined;
  const folder = dirname(fileURLToPath(uri));
  return findProject(folder) ?? folder;
}

function remembered<Value>(values: Map<string, Value>, key: string, make: () => Value): Value {
  const value = values.get(key) ?? make();
  values.set(key, value);
  return value;
}
