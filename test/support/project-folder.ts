import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { runCli } from '../../runtime/cli/program.ts';
import { startNode } from '../../runtime/cli/serve/start-node.ts';
import { isValid, loadProject } from '../../runtime/project/load-project.ts';
import { writeFiles } from './write-files.ts';

export { writeFiles };

export const ANY_PORT = 'sip:\n  listen: ["udp://127.0.0.1:0"]\nadmin:\n  listen: "127.0.0.1:0"\n';

export function rejectingScript(status: number | string) {
  return `plan "::::" {\n    at SipTransaction_SubscriberCheck {\n        run SipReject status ${status}\n    }\n}\n`;
}

/** A folder outside the checkout that is removed when the test ends. */
export function scratchFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'signalbox-project-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

export function projectFolder(files = {}) {
  return scratchFolder({ 'signalbox.yaml': ANY_PORT, 'main.featurescript': rejectingScript(603), ...files });
}

/** What `serve` runs, in this process and until the test ends. */
export async function serveFolder(folder: string, { watch = true } = {}) {
  const project = await loadProject(folder);
  if (!isValid(project)) throw new Error(JSON.stringify(project.diagnostics));
  const logged = [];
  const write = (details, message) => logged.push({ ...details, message });
  const log = { debug() {}, info: write, warn: write, error: write, child: () => log };
  const node = await startNode(project, { log, watch });
  onTestFinished(node.stop);

  async function api(path: string, body?: object, token?: string) {
    const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
    const response = await fetch(node.adminUrl + path, {
      method: body ? 'POST' : 'GET',
      headers,
      body: JSON.stringify(body),
    });
    return { status: response.status, body: await response.json() };
  }
  return { ...node, folder, logged, api };
}

/** Runs a command in this process. */
export async function signalbox(...argv: string[]) {
  const output = { stdout: '', stderr: '' };
  const spies = Object.keys(output).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      output[name] += text;
      return true;
    }),
  );
  try {
    const status = await runCli(argv);
    return { status, ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export function places(diagnostics) {
  return diagnostics.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`);
}
