import {
  type ClientCapabilities,
  type Connection,
  type Diagnostic,
  DidChangeWatchedFilesNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { messageOf } from '../host/errors.ts';
import { toDiagnostic } from './conversions.ts';
import { answerRequests, CAPABILITIES } from './requests.ts';
import { Workspace } from './workspace.ts';

const WATCHED = '**/*.{featurescript,yaml,yml,csv,ts,mts,js,mjs}';
const SETUP_FILE = /(\/signalbox\.yaml|\.m?[jt]s)$/;
const TEXT_SYNC = { openClose: true, save: true, change: TextDocumentSyncKind.Incremental } as const;

export function serveLanguage(connection: Connection): void {
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents);
  const check = checker(connection, workspace);
  let client: ClientCapabilities = {};

  const diskChanged = (uris: readonly string[]) => {
    if (uris.some((uri) => SETUP_FILE.test(uri) && !uri.includes('/node_modules/'))) workspace.setupChanged();
    else workspace.filesChanged();
    check();
  };
  connection.onInitialize(({ capabilities }) => {
    client = capabilities;
    return { capabilities: { ...CAPABILITIES, textDocumentSync: TEXT_SYNC }, serverInfo: { name: 'signalbox' } };
  });
  connection.onInitialized(() => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED }] });
  });
  connection.onDidChangeWatchedFiles(({ changes }) => diskChanged(changes.map(({ uri }) => uri)));
  // For a client that does not watch files, these are the moments to look at the disk again.
  for (const event of [documents.onDidOpen, documents.onDidSave, documents.onDidClose]) {
    event(({ document }) => diskChanged([document.uri]));
  }
  documents.onDidChangeContent(check);
  answerRequests(connection, {
    projectOf: (uri) => workspace.projectOf(uri),
    get hasSnippets() {
      return client.textDocument?.completion?.completionItem?.snippetSupport ?? false;
    },
  });
  documents.listen(connection);
  connection.listen();
}

/** Gives a function that publishes whatever diagnostics have changed. A burst of calls leads to one check. */
function checker(connection: Connection, workspace: Workspace): () => void {
  let published = new Map<string, Diagnostic[]>();
  let queue = Promise.resolve();
  let isQueued = false;

  const publish = async () => {
    await new Promise(setImmediate);
    isQueued = false;
    const found = new Map<string, Diagnostic[]>();
    for (const project of await workspace.openProjects()) {
      for (const diagnostic of project.diagnostics()) {
        const uri = project.uriOf(diagnostic.file);
        found.set(uri, [...(found.get(uri) ?? []), toDiagnostic(diagnostic)]);
      }
    }
    for (const uri of new Set([...published.keys(), ...found.keys()])) {
      if (JSON.stringify(found.get(uri)) === JSON.stringify(published.get(uri))) continue;
      await connection.sendDiagnostics({ uri, diagnostics: found.get(uri) ?? [] });
    }
    published = found;
  };
  return () => {
    if (!isQueued) queue = queue.then(publish).catch((error) => connection.console.error(messageOf(error)));
    isQueued = true;
  };
}
