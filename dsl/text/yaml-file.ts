import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isSeq,
  LineCounter,
  type Node,
  type Pair,
  parseDocument,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import type { JsonSchema } from '../catalogue.ts';
import type { Diagnostic } from '../diagnostic.ts';
import type { Location } from '../program.ts';
import { validate } from './schema.ts';
import { type Path, SchemaCursor } from './schema-walk.ts';
import { keyOf, type Substitute, YamlValueError, YamlValues } from './yaml-values.ts';

export const MAX_YAML_CHARACTERS = 8 * 1024 * 1024;

const SYNTAX_MESSAGES: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs',
  MULTIPLE_DOCS: 'a file holds one YAML document; remove this "---"',
  RESOURCE_EXHAUSTION: 'this is nested too deeply',
};

/** A YAML file whose values can be traced back to their line and column. */
export class YamlFile {
  readonly diagnostics: Diagnostic[] = [];
  private readonly lines = new LineCounter();
  private readonly indexes = new Map<YAMLMap, ReadonlyMap<string | undefined, Pair>>();
  private readonly document: Document | undefined;

  constructor(
    readonly file: string,
    text: string,
    private readonly substitute?: Substitute,
  ) {
    if (text.length > MAX_YAML_CHARACTERS) {
      this.report([0, 0], 'too-large', `a YAML file may hold at most ${MAX_YAML_CHARACTERS / 1024 / 1024} MB`);
      return;
    }
    const options = { lineCounter: this.lines, prettyErrors: false, uniqueKeys: false };
    const document = parseDocument(normalise(text), options);
    // Later errors follow from the first.
    const [error] = document.errors;
    if (error) this.report(error.pos, 'yaml-syntax', syntaxMessage(error));
    else this.document = document;
  }

  /** The content with its defaults filled in, or nothing if it has errors: those are added to `diagnostics`. */
  read<Value = unknown>(schema: JsonSchema, code = 'invalid-value'): Value | undefined {
    const value = this.value(schema);
    if (value === undefined) return undefined;
    const problems = validate(schema, value);
    for (const { path, message, atKey } of problems) this.error(path, code, message, atKey);
    return problems.length === 0 ? (value as Value) : undefined;
  }

  /** The content at `path`, unchecked. The schema only settles whether `01` is text or a number. */
  value(schema: JsonSchema, path: Path = []): unknown {
    if (!this.document) return undefined;
    try {
      return new YamlValues(this.document, this.substitute).convert(this.find(path).node, SchemaCursor.of(schema));
    } catch (error) {
      if (!(error instanceof YamlValueError)) throw error;
      this.report(error.node.range ?? [0, 0], error.code, error.message);
      return undefined;
    }
  }

  /** The keys of the mapping at `path`. */
  namesAt(path: Path): string[] {
    const { node } = this.find(path);
    return isMap(node) ? node.items.flatMap(({ key }) => keyOf(key) ?? []) : [];
  }

  /** Where the value at `path` is written, or its name. Failing that, the nearest name above it. */
  locate(path: Path, atKey = false): Location {
    const { node, key } = this.find(path);
    const isShort = isNode(node) && !isMap(node) && !isSeq(node) && node.range?.[0] !== node.range?.[1];
    const shown = isShort && !atKey ? node : (key ?? node);
    return this.locationOf((isNode(shown) && shown.range) || [0, 0]);
  }

  error(path: Path, code: string, message: string, atKey = false): void {
    this.diagnostics.push({ ...this.locate(path, atKey), severity: 'error', code, message });
  }

  warn(path: Path, code: string, message: string, atKey = false): void {
    this.diagnostics.push({ ...this.locate(path, atKey), severity: 'warning', code, message });
  }

  private find(path: Path): { node: unknown; key: unknown } {
    let found: { node: unknown; key: unknown } = { node: this.document?.contents, key: undefined };
    for (const step of path) {
      const next = this.childOf(found.node, step);
      if (!next) return { node: undefined, key: found.key ?? found.node };
      found = next;
    }
    return found;
  }

  private childOf(parent: unknown, step: string | number, depth = 0): { node: unknown; key: unknown } | undefined {
    const node = isAlias(parent) ? parent.resolve(this.document as Document) : parent;
    if (isSeq(node)) return node.items[Number(step)] ? { node: node.items[Number(step)], key: undefined } : undefined;
    if (!isMap(node) || depth > 8) return undefined;
    const pairs = this.pairsOf(node);
    const pair = pairs.get(String(step));
    if (pair) return { node: pair.value, key: pair.key };
    const merged = pairs.get('<<')?.value as Node | undefined;
    return (isSeq(merged) ? merged.items : [merged])
      .map((source) => this.childOf(source, step, depth + 1))
      .find(Boolean);
  }

  private pairsOf(node: YAMLMap): ReadonlyMap<string | undefined, Pair> {
    const pairs = this.indexes.get(node) ?? new Map(node.items.map((pair) => [keyOf(pair.key), pair]));
    this.indexes.set(node, pairs);
    return pairs;
  }

  private report(range: readonly number[], code: string, message: string): void {
    this.diagnostics.push({ ...this.locationOf(range), severity: 'error', code, message });
  }

  private locationOf([from = 0, to = from]: readonly number[]): Location {
    const start = this.lines.linePos(from);
    const end = this.lines.linePos(Math.max(from, to));
    const line = Math.max(start.line, 1);
    const column = Math.max(start.col, 1);
    return { file: this.file, line, column, endLine: Math.max(end.line, line), endColumn: Math.max(end.col, 1) };
  }
}

/** Old Mac line ends, and the no-break spaces of text copied from a web page. Every offset stays as it was. */
function normalise(text: string): string {
  return text
    .replace(/\r(?!\n)/g, '\n')
    .replace(/^[ \u00a0]*(?:-[ \u00a0]+)?(?:[\w"':.-]+:\u00a0+)?/gm, (start) => start.replaceAll('\u00a0', ' '));
}

function syntaxMessage({ code, message }: YAMLError): string {
  return SYNTAX_MESSAGES[code] ?? message.charAt(0).toLowerCase() + message.slice(1);
}
