import * as lsp from 'vscode-languageserver/node';
import type { Diagnostic } from '../../dsl/diagnostic.ts';
import type { Location } from '../../dsl/program.ts';
import type { Completions, OutlineItem } from '../../dsl/service/types.ts';

const COMPLETION_KINDS = {
  keyword: lsp.CompletionItemKind.Keyword,
  feature: lsp.CompletionItemKind.Function,
  parameter: lsp.CompletionItemKind.Property,
  field: lsp.CompletionItemKind.Field,
  value: lsp.CompletionItemKind.EnumMember,
  list: lsp.CompletionItemKind.File,
  script: lsp.CompletionItemKind.Module,
  point: lsp.CompletionItemKind.Event,
};
const SYMBOL_KINDS = { plan: lsp.SymbolKind.Class, block: lsp.SymbolKind.Event, script: lsp.SymbolKind.Function };
const SEVERITIES = { error: lsp.DiagnosticSeverity.Error, warning: lsp.DiagnosticSeverity.Warning };

export function toRange({ line, column, endLine, endColumn }: Location): lsp.Range {
  return lsp.Range.create(line - 1, column - 1, endLine - 1, endColumn - 1);
}

export function fromRange(file: string, { start, end }: lsp.Range): Location {
  return {
    file,
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}

export function toDiagnostic(diagnostic: Diagnostic): lsp.Diagnostic {
  const { severity, code, message } = diagnostic;
  return { range: toRange(diagnostic), severity: SEVERITIES[severity], code, message, source: 'signalbox' };
}

export function toMarkdown(value: string): lsp.MarkupContent {
  return { kind: lsp.MarkupKind.Markdown, value };
}

/** A client that has no snippets gets the bare label. */
export function toCompletionItems({ location, items }: Completions, withSnippets: boolean): lsp.CompletionItem[] {
  return items.map(({ label, kind, detail, documentation, snippet }, index) => ({
    label,
    kind: COMPLETION_KINDS[kind],
    detail,
    documentation: documentation ? toMarkdown(documentation) : undefined,
    sortText: String(index).padStart(5, '0'),
    insertTextFormat: withSnippets && snippet ? lsp.InsertTextFormat.Snippet : lsp.InsertTextFormat.PlainText,
    textEdit: { range: toRange(location), newText: (withSnippets && snippet) || label },
  }));
}

export function toSymbol({ name, kind, location, nameLocation, children }: OutlineItem): lsp.DocumentSymbol {
  const ranges = { range: toRange(location), selectionRange: toRange(nameLocation) };
  return { name, kind: SYMBOL_KINDS[kind], ...ranges, children: children.map(toSymbol) };
}
