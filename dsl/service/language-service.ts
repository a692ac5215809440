import type { Catalogue, JsonSchema } from '../catalogue.ts';
import { type Diagnostic, hasErrors, type TextEdit } from '../diagnostic.ts';
import { type Change, diffProjects } from '../diff/diff.ts';
import { type Explanation, explainKey } from '../explain/explain.ts';
import { formatScript } from '../format/format.ts';
import type { Location } from '../program.ts';
import { Compiler } from '../project.ts';
import type { SelectionKey } from '../selection-key.ts';
import { configFileSchema } from '../settings/file-schema.ts';
import { Source } from '../syntax/source.ts';
import { type Files, kindOf } from '../text/file-kinds.ts';
import { checkTestFile } from './check-test.ts';
import { completeScript, type Offer } from './complete-script.ts';
import { completeYaml } from './complete-yaml.ts';
import { describeMention, describeYamlKey } from './hover.ts';
import { type Mention, mentionsInScript, mentionsInYaml } from './mentions.ts';
import { whyFixed, whyUnfit } from './rename.ts';
import { foldsOf, outlineOf } from './structure.ts';
import type { Completions, Fold, Hover, OutlineItem, Position, RenameTarget, Renaming } from './types.ts';
import { Vocabulary } from './vocabulary.ts';

const NOTHING_TO_RENAME = { problem: 'There is nothing to rename here.' };

/** What an editor asks of a project. Arguments and results are plain data, so that it can run in a worker. */
export class LanguageService {
  private readonly sources = new Map<string, Source>();
  private readonly testProblems = new WeakMap<Source, readonly Diagnostic[]>();
  private readonly compiler: Compiler;
  private readonly schemas: Readonly<Record<string, JsonSchema | undefined>>;
  private current: Vocabulary | undefined;

  constructor(catalogue: Catalogue, testSchema: JsonSchema = {}) {
    this.compiler = new Compiler(catalogue);
    this.schemas = { settings: configFileSchema(catalogue), test: testSchema };
  }

  /** Without text, the file is removed. */
  setFile(file: string, text?: string): void {
    if (text === this.sources.get(file)?.text) return;
    if (text === undefined) this.sources.delete(file);
    else this.sources.set(file, new Source(file, text));
    this.current = undefined;
  }

  diagnostics(): Diagnostic[] {
    const tests = [...this.sources.values()].filter(({ file }) => kindOf(file) === 'test');
    return [...this.known.analysis.diagnostics, ...tests.flatMap((source) => this.checkTest(source))];
  }

  /** The diagnostics on those lines that have fixes. */
  fixable({ file, line, endLine }: Location): Diagnostic[] {
    return this.diagnostics().filter(
      (found) => found.fixes && found.file === file && found.line <= endLine && found.endLine >= line,
    );
  }

  /** `trigger` is the character whose typing asks, rather than the user. */
  complete(position: Position, trigger?: string): Completions {
    const { source, offset, schema } = this.resolve(position);
    let offer: Offer = { items: [] };
    if (schema) offer = completeYaml(source.text, offset, schema, this.known);
    else if (kindOf(source.file) === 'script') offer = completeScript(source.text, offset, this.known);
    const { items, expected, range = { start: offset, end: offset } } = offer;
    return { location: source.locate(range), items: trigger && !expected ? [] : items };
  }

  hover(position: Position): Hover | undefined {
    const { source, offset, schema } = this.resolve(position);
    const mention = this.mentionAt(position);
    const markdown = mention && describeMention(mention, this.known);
    const found = markdown ? { ...mention, markdown } : schema && describeYamlKey(source.text, offset, schema);
    return found && { location: source.locate(found), markdown: found.markdown };
  }

  /** For a feature, its settings; for a plan ID, its plans. */
  definition(position: Position): Location[] {
    const mention = this.mentionAt(position);
    if (mention?.kind !== 'list') return this.locate(mention, ({ declares }) => declares === true);
    return this.known.lists.filter(({ name }) => name === mention.name).map(({ location }) => location);
  }

  references(position: Position, withDeclarations = true): Location[] {
    return this.locate(this.mentionAt(position), ({ declares }) => withDeclarations || !declares);
  }

  prepareRename(position: Position): RenameTarget {
    const mention = this.mentionAt(position);
    if (!mention) return NOTHING_TO_RENAME;
    const problem = whyFixed(mention, this.known);
    return problem ? { problem } : { location: this.sourceOf(position.file).locate(mention), name: mention.name };
  }

  rename(position: Position, name: string): Renaming {
    const mention = this.mentionAt(position);
    if (!mention) return NOTHING_TO_RENAME;
    const problem = whyFixed(mention, this.known) ?? whyUnfit(mention, name, this.known);
    return problem ? { problem } : { edits: this.references(position).map((location) => ({ location, text: name })) };
  }

  outline(file: string): OutlineItem[] {
    const script = this.known.analysis.files.get(file);
    return script?.sections.flatMap(({ syntax }) => outlineOf(syntax)) ?? [];
  }

  folds(file: string): Fold[] {
    return kindOf(file) === 'script' ? foldsOf(this.sourceOf(file)) : [];
  }

  format(file: string): TextEdit[] {
    const source = this.sourceOf(file);
    const { text } = kindOf(file) === 'script' ? formatScript(source.text, file) : source;
    return text === source.text ? [] : [{ location: source.locate({ start: 0, end: source.text.length }), text }];
  }

  /** The keys that the project's plans and settings name. */
  keys(): string[] {
    return this.known.keys();
  }

  explain(key: SelectionKey): Explanation {
    return explainKey(this.known.analysis, key);
  }

  /** What the project does otherwise than `before`. Unset if either has errors. */
  effects(before: Files): Change[] | undefined {
    const [old, { analysis }] = [new Compiler(this.compiler.catalogue).check(before), this.known];
    return hasErrors([...old.diagnostics, ...analysis.diagnostics]) ? undefined : diffProjects(old, analysis);
  }

  private get known(): Vocabulary {
    this.current ??= new Vocabulary(
      this.compiler.check(Object.fromEntries([...this.sources].map(([file, { text }]) => [file, text]))),
    );
    return this.current;
  }

  private sourceOf(file: string): Source {
    return this.sources.get(file) ?? new Source(file, '');
  }

  private schemaOf(file: string): JsonSchema | undefined {
    return this.schemas[kindOf(file) ?? ''];
  }

  private resolve({ file, line, column }: Position) {
    const source = this.sourceOf(file);
    return {
      source,
      offset: Math.min(source.startOfLine(line) + column - 1, source.text.length),
      schema: this.schemaOf(file),
    };
  }

  private checkTest(source: Source): readonly Diagnostic[] {
    const problems = this.testProblems.get(source) ?? checkTestFile(source, this.schemaOf(source.file) ?? {});
    this.testProblems.set(source, problems);
    return problems;
  }

  private mentionsIn({ file, text }: Source): Mention[] {
    const script = this.known.analysis.files.get(file);
    const schema = this.schemaOf(file);
    if (script) return mentionsInScript(script.sections, this.known);
    return schema ? mentionsInYaml(text, schema, this.known) : [];
  }

  private mentionAt(position: Position): Mention | undefined {
    const { source, offset } = this.resolve(position);
    return this.mentionsIn(source).find(({ start, end }) => start <= offset && offset <= end);
  }

  private locate(target: Mention | undefined, isWanted: (mention: Mention) => boolean): Location[] {
    if (!target) return [];
    const isSame = ({ kind, name, owner }: Mention) =>
      kind === target.kind && name === target.name && owner === target.owner;
    return [...this.sources.values()].flatMap((source) =>
      this.mentionsIn(source)
        .filter(isSame)
        .filter(isWanted)
        .map((mention) => source.locate(mention)),
    );
  }
}
