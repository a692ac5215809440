import type * as lsp from 'vscode-languageserver/node';
import { type Connection, LSPErrorCodes, ResponseError, type ServerCapabilities } from 'vscode-languageserver/node';
import type { TextEdit } from '../../dsl/diagnostic.ts';
import type { Location } from '../../dsl/program.ts';
import { COMPLETION_TRIGGERS, type Refusal } from '../../dsl/service/types.ts';
import { fromRange, toCompletionItems, toDiagnostic, toMarkdown, toRange, toSymbol } from './conversions.ts';
import type { OpenProject } from './open-project.ts';

export const CAPABILITIES: ServerCapabilities = {
  completionProvider: { triggerCharacters: COMPLETION_TRIGGERS },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: ['quickfix'] },
};

interface Place {
  readonly textDocument: lsp.TextDocumentIdentifier;
  readonly position?: lsp.Position;
  readonly range?: lsp.Range;
}

export interface Client {
  readonly hasSnippets: boolean;
  projectOf(uri: string): Promise<OpenProject | undefined>;
}

export function answerRequests(connection: Connection, client: Client): void {
  /** Gives a handler the project, and the place in it. A file of no project gets no answer. */
  const located =
    <Params extends Place, Result>(handle: (project: OpenProject, at: Location, params: Params) => Result) =>
    async (params: Params) => {
      const { textDocument, position = { line: 0, character: 0 }, range = { start: position, end: position } } = params;
      const project = await client.projectOf(textDocument.uri);
      return (project && handle(project, fromRange(project.fileOf(textDocument.uri), range), params)) ?? null;
    };

  connection.onCompletion(
    located(({ service }, at, { context }) =>
      toCompletionItems(service.complete(at, context?.triggerCharacter), client.hasSnippets),
    ),
  );
  connection.onHover(
    located(({ service }, at) => {
      const hover = service.hover(at);
      return hover && { range: toRange(hover.location), contents: toMarkdown(hover.markdown) };
    }),
  );
  connection.onDefinition(located((project, at) => toLinks(project, project.service.definition(at))));
  connection.onReferences(
    located((project, at, { context }) => toLinks(project, project.service.references(at, context.includeDeclaration))),
  );
  connection.onPrepareRename(
    located(({ service }, at) => {
      const { location, name } = accepted(service.prepareRename(at));
      return { range: toRange(location), placeholder: name };
    }),
  );
  connection.onRenameRequest(
    located((project, at, { newName }) =>
      toWorkspaceEdit(project, accepted(project.service.rename(at, newName)).edits),
    ),
  );
  connection.onDocumentSymbol(located(({ service }, { file }) => service.outline(file).map(toSymbol)));
  connection.onFoldingRanges(
    located(({ service }, { file }) =>
      service.folds(file).map(({ line, endLine, comment }) => ({
        startLine: line - 1,
        endLine: endLine - 1,
        kind: comment ? 'comment' : undefined,
      })),
    ),
  );
  connection.onDocumentFormatting(located(({ service }, { file }) => service.format(file).map(toTextEdit)));
  connection.onCodeAction(
    located((project, at) =>
      project.service.fixable(at).flatMap((diagnostic) =>
        (diagnostic.fixes ?? []).map(({ title, edits }, index) => ({
          title,
          kind: 'quickfix',
          isPreferred: index === 0,
          diagnostics: [toDiagnostic(diagnostic)],
          edit: toWorkspaceEdit(project, edits),
        })),
      ),
    ),
  );
}

function accepted<Result extends object>(result: Result | Refusal): Result {
  if ('problem' in result) throw new ResponseError(LSPErrorCodes.RequestFailed, result.problem);
  return result;
}

function toLinks(project: OpenProject, locations: readonly Location[]): lsp.Location[] {
  return locations.map((location) => ({ uri: project.uriOf(location.file), range: toRange(location) }));
}

function toTextEdit({ location, text }: TextEdit): lsp.TextEdit {
  return { range: toRange(location), newText: text };
}

function toWorkspaceEdit(project: OpenProject, edits: readonly TextEdit[]): lsp.WorkspaceEdit {
  const changes: Record<string, lsp.TextEdit[]> = {};
  for (const edit of edits) {
    const uri = project.uriOf(edit.location.file);
    changes[uri] = [...(changes[uri] ?? []), toTextEdit(edit)];
  }
  return { changes };
}
