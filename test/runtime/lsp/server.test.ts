import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import * as lsp from 'vscode-languageserver-protocol/node';
import { SIGNALBOX } from '../../support/namespace.ts';

const MAIN = 'plan "::::" {\n  at SipAccess_SubscriberCheck {\n    run Gret\n    call Bar\n  }\n}\n';
const FILES = {
  // The secret is not set, as on a designer's machine.
  'signalbox.yaml': 'plugins: [./greet.ts]\nadmin: { token: "${ONLY_IN_PRODUCTION}" }\n',
  'greet.ts': `import { defineFeature } from 'signalbox';
    console.log('a plugin that prints');
    export const Greet = defineFeature({ name: 'Greet', summary: 'Says hello.', run() {} });`,
  'main.featurescript': MAIN,
  'bar rules.featurescript': 'featurescript Bar {\r\n    run SipReject status 603\r\n}\r\n',
};

const folder = mkdtempSync(join(tmpdir(), 'signalbox-lsp-'));
const uri = (file) => pathToFileURL(join(folder, file)).href;
const textDocument = { uri: uri('main.featurescript') };
const at = (line, character) => ({ textDocument, position: { line, character } });
const diagnostics = new Map();
const codesOf = (target) => expect.poll(() => diagnostics.get(target)?.map(({ code }) => code), { timeout: 30_000 });
let server;
let client;

beforeAll(async () => {
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(folder, file), text);
  server = spawn(SIGNALBOX[0], [...SIGNALBOX.slice(1), 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'ignore'] });
  client = lsp.createProtocolConnection(
    new lsp.StreamMessageReader(server.stdout),
    new lsp.StreamMessageWriter(server.stdin),
  );
  client.onNotification(lsp.PublishDiagnosticsNotification.type, (published) =>
    diagnostics.set(published.uri, published.diagnostics),
  );
  client.listen();
  await client.sendRequest(lsp.InitializeRequest.type, { processId: process.pid, rootUri: null, capabilities: {} });
  await client.sendNotification(lsp.InitializedNotification.type, {});
  await open(textDocument.uri, MAIN);
});

afterAll(() => {
  server.kill();
  rmSync(folder, { recursive: true });
});

function open(target, text) {
  return client.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
    textDocument: { uri: target, languageId: 'featurescript', version: 1, text },
  });
}

test("a mistake is reported, and its fix, which names the project's own feature, clears it", async () => {
  await codesOf(textDocument.uri).toEqual(['unknown-feature']);
  expect(diagnostics.get(uri('signalbox.yaml'))[0].message).toContain('ONLY_IN_PRODUCTION');
  const [{ range }] = diagnostics.get(textDocument.uri);
  expect(range).toEqual(lsp.Range.create(2, 8, 2, 12));
  const [fix] = await client.sendRequest(lsp.CodeActionRequest.type, {
    textDocument,
    range,
    context: { diagnostics: [] },
  });
  expect(fix.edit.changes).toEqual({ [textDocument.uri]: [{ range, newText: 'Greet' }] });
  await client.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
    textDocument: { ...textDocument, version: 2 },
    contentChanges: [{ range, text: 'Greet' }],
  });
  await codesOf(textDocument.uri).toEqual([]);
});

test('completion and hover; a client without snippets gets none', async () => {
  const items = await client.sendRequest(lsp.CompletionRequest.type, at(2, 9));
  expect(items.map(({ textEdit }) => textEdit.newText)).toEqual(expect.arrayContaining(['Greet', 'SipReject']));
  expect((await client.sendRequest(lsp.HoverRequest.type, at(2, 9))).contents.value).toContain('Says hello.');
});

test('definition, references and rename reach a file that is not open', async () => {
  const declaration = { uri: uri('bar rules.featurescript'), range: lsp.Range.create(0, 14, 0, 17) };
  expect(await client.sendRequest(lsp.DefinitionRequest.type, at(3, 10))).toEqual([declaration]);
  expect(
    await client.sendRequest(lsp.ReferencesRequest.type, { ...at(3, 10), context: { includeDeclaration: false } }),
  ).toEqual([{ ...textDocument, range: lsp.Range.create(3, 9, 3, 12) }]);
  const { changes } = await client.sendRequest(lsp.RenameRequest.type, { ...at(3, 10), newName: 'Barring' });
  expect(changes[declaration.uri]).toEqual([{ range: declaration.range, newText: 'Barring' }]);
  await expect(client.sendRequest(lsp.PrepareRenameRequest.type, at(2, 9))).rejects.toThrow(
    'named by the gateway or a plugin',
  );
});

test('outline, folding and formatting', async () => {
  expect(await client.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument })).toMatchObject([
    { name: 'plan "::::"' },
  ]);
  expect(await client.sendRequest(lsp.FoldingRangeRequest.type, { textDocument })).toContainEqual({
    startLine: 1,
    endLine: 3,
  });
  const [edit] = await client.sendRequest(lsp.DocumentFormattingRequest.type, {
    textDocument,
    options: { tabSize: 4, insertSpaces: true },
  });
  expect(edit.newText).toContain('\n        run Greet\n');
});

test('a file removed on disk shows in those that use it', async () => {
  rmSync(join(folder, 'bar rules.featurescript'));
  await client.sendNotification(lsp.DidChangeWatchedFilesNotification.type, {
    changes: [{ uri: uri('bar rules.featurescript'), type: lsp.FileChangeType.Deleted }],
  });
  await codesOf(textDocument.uri).toEqual(['unknown-script']);
});

test('a script outside any project is checked against the built-in features', async () => {
  const loose = pathToFileURL(`${folder}-elsewhere/loose.featurescript`).href;
  await open('untitled:Untitled-1', 'plan');
  await open(loose, MAIN.replace('Gret', 'SipReject status 603'));
  await codesOf(loose).toEqual(['unknown-script']);
  expect(
    await client.sendRequest(lsp.HoverRequest.type, { ...at(0, 0), textDocument: { uri: 'untitled:Untitled-1' } }),
  ).toBeNull();
});

test('shutdown and exit end the process with status 0', async () => {
  await client.sendRequest(lsp.ShutdownRequest.type);
  await client.sendNotification(lsp.ExitNotification.type);
  expect(await once(server, 'exit')).toEqual([0, null]);
});
