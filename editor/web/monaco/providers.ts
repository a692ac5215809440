import type { TextEdit } from '../../../dsl/diagnostic.ts';
import type { Location } from '../../../dsl/program.ts';
import { COMPLETION_TRIGGERS, type OutlineItem, type Position } from '../../../dsl/service/types.ts';
import { language } from '../state/language.ts';
import { locationOf, modelOf, pathOf, rangeOf, uriOf } from './models.ts';
import { type editor, type IPosition, languages, Range } from './monaco.ts';

const SCRIPTS = { language: 'featurescript', scheme: 'project' };
const LANGUAGES = [SCRIPTS, { ...SCRIPTS, language: 'yaml' }];

const { Keyword, Function: Callable, Property, Field, EnumMember, File, Module, Event } = languages.CompletionItemKind;
const COMPLETION_KINDS = {
  keyword: Keyword,
  feature: Callable,
  parameter: Property,
  field: Field,
  value: EnumMember,
  list: File,
  script: Module,
  point: Event,
};
const SYMBOL_KINDS = {
  plan: languages.SymbolKind.Class,
  block: languages.SymbolKind.Event,
  script: languages.SymbolKind.Function,
};
const SUGGEST_AGAIN = { id: 'editor.action.triggerSuggest', title: 'Suggest' };

function at({ uri }: editor.ITextModel, { lineNumber, column }: IPosition): Position {
  return { file: pathOf(uri), line: lineNumber, column };
}

function linksTo(locations: readonly Location[]): languages.Location[] {
  return locations
    .filter(({ file }) => modelOf(file))
    .map((place) => ({ uri: uriOf(place.file), range: rangeOf(place) }));
}

function workspaceEdit(edits: readonly TextEdit[]): languages.WorkspaceEdit {
  return {
    edits: edits.map(({ location, text }) => ({
      resource: uriOf(location.file),
      versionId: undefined,
      textEdit: { range: rangeOf(location), text },
    })),
  };
}

function symbolOf({ name, kind, location, nameLocation, children }: OutlineItem): languages.DocumentSymbol {
  const ranges = { range: rangeOf(location), selectionRange: rangeOf(nameLocation) };
  return { name, detail: '', tags: [], kind: SYMBOL_KINDS[kind], ...ranges, children: children.map(symbolOf) };
}

export function registerProviders(): void {
  languages.registerCompletionItemProvider(LANGUAGES, {
    triggerCharacters: COMPLETION_TRIGGERS,
    async provideCompletionItems(model, position, { triggerCharacter }) {
      const { location, items } = await language('complete', at(model, position), triggerCharacter);
      return {
        suggestions: items.map(({ label, kind, detail, documentation, snippet, continues }, index) => ({
          label: { label, description: detail },
          kind: COMPLETION_KINDS[kind],
          documentation: documentation && { value: documentation },
          insertText: snippet ?? label,
          insertTextRules: snippet ? languages.CompletionItemInsertTextRule.InsertAsSnippet : undefined,
          sortText: String(index).padStart(5, '0'),
          range: rangeOf(location),
          command: continues ? SUGGEST_AGAIN : undefined,
        })),
      };
    },
  });
  languages.registerHoverProvider(LANGUAGES, {
    async provideHover(model, position) {
      const hover = await language('hover', at(model, position));
      return hover && { range: rangeOf(hover.location), contents: [{ value: hover.markdown }] };
    },
  });
  languages.registerDefinitionProvider(LANGUAGES, {
    provideDefinition: async (model, position) => linksTo(await language('definition', at(model, position))),
  });
  languages.registerReferenceProvider(LANGUAGES, {
    provideReferences: async (model, position, { includeDeclaration }) =>
      linksTo(await language('references', at(model, position), includeDeclaration)),
  });
  languages.registerRenameProvider(LANGUAGES, {
    async resolveRenameLocation(model, position) {
      const target = await language('prepareRename', at(model, position));
      if ('problem' in target) return { range: Range.fromPositions(position), text: '', rejectReason: target.problem };
      return { range: rangeOf(target.location), text: target.name };
    },
    async provideRenameEdits(model, position, name) {
      const result = await language('rename', at(model, position), name);
      return 'problem' in result ? { edits: [], rejectReason: result.problem } : workspaceEdit(result.edits);
    },
  });
  languages.registerCodeActionProvider(LANGUAGES, {
    async provideCodeActions({ uri }, range, { markers }) {
      const found = markers.length > 0 ? await language('fixable', locationOf(uri, range)) : [];
      const actions = found.flatMap(({ fixes = [] }) =>
        fixes.map(({ title, edits }, index) => ({
          title,
          kind: 'quickfix',
          isPreferred: index === 0,
          edit: workspaceEdit(edits),
        })),
      );
      return { actions, dispose() {} };
    },
  });
  languages.registerDocumentSymbolProvider(SCRIPTS, {
    provideDocumentSymbols: async ({ uri }) => (await language('outline', pathOf(uri))).map(symbolOf),
  });
  languages.registerFoldingRangeProvider(SCRIPTS, {
    provideFoldingRanges: async ({ uri }) =>
      (await language('folds', pathOf(uri))).map(({ line, endLine, comment }) => ({
        start: line,
        end: endLine,
        kind: comment ? languages.FoldingRangeKind.Comment : undefined,
      })),
  });
  languages.registerDocumentFormattingEditProvider(SCRIPTS, {
    provideDocumentFormattingEdits: async ({ uri }) =>
      (await language('format', pathOf(uri))).map(({ location, text }) => ({ range: rangeOf(location), text })),
  });
}
