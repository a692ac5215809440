import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Scalar,
  visit,
  type YAMLMap,
} from 'yaml';
import { isRecord, type SchemaCursor } from './schema-walk.ts';

const MAX_DEPTH = 64;
/** Aliases can multiply a small file into a huge value. */
const MAX_ALIASED_VALUES = 100_000;

/** Rewrites the text of each value. It calls `fail` to have an error reported at that value. */
export type Substitute = (text: string, fail: (code: string, message: string) => never) => string;

export class YamlValueError extends Error {
  constructor(
    readonly node: Node,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** A key is always text, exactly as it was typed. */
export function keyOf(key: unknown): string | undefined {
  return isScalar(key) ? (key.source ?? String(key.value)) : undefined;
}

/** Turns YAML nodes into plain values, letting the schema decide what an unquoted scalar is. */
export class YamlValues {
  private aliasedValues = 0;
  private alias: Node | undefined;
  private targets: ReadonlyMap<Node, Node | undefined> | undefined;

  constructor(
    private readonly document: Document,
    private readonly substitute: Substitute | undefined,
  ) {}

  convert(node: unknown, cursor: SchemaCursor, depth = 0): unknown {
    if (!isNode(node)) return emptyValue(cursor.types());
    if (depth > MAX_DEPTH) throw new YamlValueError(node, 'too-deep', `values may be nested at most ${MAX_DEPTH} deep`);
    if (this.alias && ++this.aliasedValues > MAX_ALIASED_VALUES) {
      throw new YamlValueError(this.alias, 'too-large', `aliases may stand for at most ${MAX_ALIASED_VALUES} values`);
    }
    if (isMap(node)) return this.mapping(node, cursor, depth);
    if (isSeq(node)) return node.items.map((item, index) => this.convert(item, cursor.child(index), depth + 1));
    if (!isAlias(node)) return this.scalar(node, cursor.types());

    this.targets ??= aliasTargets(this.document);
    const target = this.targets.get(node);
    if (!target) {
      const message = `there is no anchor &${node.source}; put text that starts with * in quotes`;
      throw new YamlValueError(node, 'yaml-syntax', message);
    }
    const outer = this.alias;
    this.alias ??= node;
    const value = this.convert(target, cursor, depth + 1);
    this.alias = outer;
    return value;
  }

  private mapping(node: YAMLMap, cursor: SchemaCursor, depth: number): object {
    const own = new Map<string, unknown>();
    const merged: [string, unknown][] = [];
    for (const { key, value } of node.items) {
      const name = keyOf(key);
      const place = isNode(key) ? key : node;
      if (name === undefined) throw new YamlValueError(place, 'yaml-syntax', 'a name must be plain text');
      rejectCurlyQuotes(key as Scalar);
      if (own.has(name)) throw new YamlValueError(place, 'duplicate-key', `"${name}" is given twice`);
      if (name !== '<<') {
        own.set(name, this.convert(value, cursor.child(name), depth + 1));
        continue;
      }
      for (const source of isSeq(value) ? value.items : [value]) {
        const properties = this.convert(source, cursor, depth + 1);
        if (!isRecord(properties)) throw new YamlValueError(place, 'yaml-syntax', '"<<" merges only mappings');
        merged.unshift(...Object.entries(properties));
      }
    }
    return Object.fromEntries([...merged, ...own]);
  }

  private scalar(node: Scalar, types: ReadonlySet<string>): unknown {
    const { value, source = '' } = node;
    if (value === null) return emptyValue(types);
    const allows = (type: string) => types.size === 0 || types.has(type);
    if (typeof value === 'number') {
      const wouldChangeDigits = /^(\+|0\d)/.test(source) || (/^\d+$/.test(source) && !Number.isSafeInteger(value));
      return allows('string') && (!allows('number') || wouldChangeDigits) ? source : value;
    }
    if (typeof value === 'boolean') return allows('string') && !allows('boolean') ? source : value;

    rejectCurlyQuotes(node);
    const text =
      this.substitute?.(source, (code, message) => {
        throw new YamlValueError(node, code, message);
      }) ?? source;
    if (allows('string')) return text;
    if (allows('number') && /^-?\d+(\.\d+)?$/.test(text)) return Number(text);
    if (allows('boolean') && /^(true|yes|on|false|no|off)$/i.test(text)) return /^(true|yes|on)$/i.test(text);
    return text;
  }
}

/** In one pass: the library walks the whole document each time that it resolves an alias. */
function aliasTargets(document: Document): Map<Node, Node | undefined> {
  const anchors = new Map<string, Node>();
  const targets = new Map<Node, Node | undefined>();
  visit(document, {
    Alias: (_key, node) => void targets.set(node, anchors.get(node.source)),
    Value: (_key, node) => void (node.anchor && anchors.set(node.anchor, node)),
  });
  return targets;
}

/** A heading with nothing under it is an empty section. */
function emptyValue(types: ReadonlySet<string>): unknown {
  if (types.has('null')) return null;
  if (types.has('object')) return {};
  return types.has('array') ? [] : null;
}

function rejectCurlyQuotes(node: Scalar): void {
  if (node.type === 'PLAIN' && /^[“”‘’„].*[“”‘’]$/.test(node.source ?? '')) {
    throw new YamlValueError(node, 'curly-quotes', 'these are curly quotes; use straight ones (")');
  }
}
