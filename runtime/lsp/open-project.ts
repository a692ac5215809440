import { readFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic } from '../../dsl/diagnostic.ts';
import { LanguageService } from '../../dsl/service/language-service.ts';
import { decodeText } from '../../dsl/text/decode.ts';
import { YamlFile } from '../../dsl/text/yaml-file.ts';
import { findProject } from '../project/find-project.ts';
import { GATEWAY_FILE } from '../project/gateway-config.ts';
import { scanProject } from '../project/scan.ts';
import { loadSetup, type Setup } from '../project/setup.ts';
import { Snapshot } from '../project/snapshot.ts';
import { testFileSchema } from '../testing/file-schema.ts';

/** A project's files on disk, with the text of those that are open laid over them. */
export class OpenProject {
  readonly service: LanguageService;
  private snapshot: Snapshot | undefined;
  private known = new Set<string>();
  /** A client may spell a URI in its own way, and knows its open files only by that. */
  private uris = new Map<string, string>();

  private constructor(
    private readonly directory: string,
    private readonly setup: Setup,
    private readonly setupDiagnostics: readonly Diagnostic[],
    /** Without a `signalbox.yaml`, the folder could be anything, so only the open files count. */
    private readonly isProject: boolean,
  ) {
    this.service = new LanguageService(setup.plugins.catalogue, testFileSchema());
  }

  static async open(directory: string): Promise<OpenProject> {
    const isProject = findProject(directory) === directory;
    const { setup, diagnostics } = await loadSetup(directory, isProject ? {} : { gatewayFile: '' });
    return new OpenProject(directory, setup ?? (await salvageSetup(directory)), diagnostics, isProject);
  }

  async readDisk(): Promise<void> {
    if (!this.isProject) return;
    const scan = await scanProject(this.directory, this.setup.config.dataDirectory);
    this.snapshot = await Snapshot.read(this.directory, scan, this.snapshot);
  }

  update(open: readonly TextDocument[]): void {
    const files = { ...this.snapshot?.files };
    this.uris = new Map(open.map(({ uri }) => [this.fileOf(uri), uri]));
    for (const document of open) files[this.fileOf(document.uri)] = document.getText();
    for (const file of new Set([...this.known, ...Object.keys(files)])) this.service.setFile(file, files[file]);
    this.known = new Set(Object.keys(files));
  }

  diagnostics(): Diagnostic[] {
    return [...this.setupDiagnostics, ...(this.snapshot?.diagnostics ?? []), ...this.service.diagnostics()];
  }

  fileOf(uri: string): string {
    return relative(this.directory, fileURLToPath(uri)).split(sep).join('/');
  }

  uriOf(file: string): string {
    return this.uris.get(file) ?? pathToFileURL(join(this.directory, file)).href;
  }
}

/** A `signalbox.yaml` with errors, or with secrets that only production has, still names the plugins. */
async function salvageSetup(directory: string): Promise<Setup> {
  const yaml = new YamlFile(GATEWAY_FILE, decodeText(await readFile(join(directory, GATEWAY_FILE))));
  const gatewayFile = JSON.stringify({ plugins: yaml.value({}, ['plugins']) ?? [] });
  const setup =
    (await loadSetup(directory, { gatewayFile })).setup ?? (await loadSetup(directory, { gatewayFile: '' })).setup;
  if (!setup) throw new Error('the built-in features did not load');
  return setup;
}
