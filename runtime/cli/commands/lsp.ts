import { Console } from 'node:console';
import { createConnection } from 'vscode-languageserver/node';
import { serveLanguage } from '../../lsp/server.ts';

/** Never resolves: the connection ends the process, with the status that the protocol prescribes. */
export function run(): Promise<number> {
  // Standard output carries the protocol, and a plugin may print as it loads.
  globalThis.console = new Console(process.stderr);
  serveLanguage(createConnection(process.stdin, process.stdout));
  return new Promise(() => {});
}
