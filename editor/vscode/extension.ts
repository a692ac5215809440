import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { commands, type ExtensionContext, workspace } from 'vscode';
import { type Executable, LanguageClient } from 'vscode-languageclient/node';

const WINDOWS = process.platform === 'win32';

let client: LanguageClient | undefined;

/** The project's own copy comes first: it is the version that its CI and its gateway use. */
function findServer(): Executable {
  const installed = workspace.workspaceFolders
    ?.map(({ uri }) => join(uri.fsPath, 'node_modules', '.bin', WINDOWS ? 'signalbox.cmd' : 'signalbox'))
    .find((path) => existsSync(path));
  const command = workspace.getConfiguration('signalbox').get<string>('path') || installed || 'signalbox';
  // Windows starts a .cmd file only through a shell.
  return { command: WINDOWS ? `"${command}"` : command, args: ['lsp', '--stdio'], options: { shell: WINDOWS } };
}

async function start(): Promise<void> {
  await deactivate();
  client = new LanguageClient('signalbox', 'Signalbox', findServer(), {
    documentSelector: [
      { scheme: 'file', language: 'featurescript' },
      { scheme: 'file', pattern: '**/{config,lists}/**/*.{yaml,yml,csv}' },
      { scheme: 'file', pattern: '**/*.test.{yaml,yml}' },
    ],
  });
  await client.start();
}

export function activate({ subscriptions }: ExtensionContext): Promise<void> {
  subscriptions.push(
    commands.registerCommand('signalbox.restart', start),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('signalbox.path') && start()),
  );
  return start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
