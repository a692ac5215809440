import type { Catalogue, FeatureInfo, FieldInfo, PredicateInfo } from '../catalogue.ts';
import type { Name } from '../syntax/ast.ts';
import type { Reporter } from '../syntax/reporter.ts';
import type { Range } from '../syntax/source.ts';
import { nearest } from '../text/nearest.ts';

interface Named {
  readonly name: string;
  readonly aliases?: readonly string[];
}

/** Finds a thing by its name or an alias, whatever the case. */
export class NameTable<Item extends Named> {
  private readonly exact = new Map<string, Item>();
  private readonly folded = new Map<string, Item>();

  constructor(
    private readonly kind: string,
    readonly items: readonly Item[],
    /** False while a file that may declare more of them cannot be read. */
    private readonly isComplete = true,
  ) {
    for (const item of items) {
      for (const spelling of [item.name, ...(item.aliases ?? [])]) {
        this.exact.set(spelling, item);
        this.folded.set(spelling.toLowerCase(), item);
      }
    }
  }

  find(name: string): Item | undefined {
    return this.exact.get(name) ?? this.folded.get(name.toLowerCase());
  }

  /** Like `find`, but reports a name that is unknown or in the wrong case. */
  resolve(name: Name, report: Reporter): Item | undefined {
    const exact = this.exact.get(name.text);
    if (exact) return exact;
    const item = this.find(name.text);
    if (item) {
      report.warning(name, 'name-case', `the ${this.kind} is spelt ${item.name}`, report.replace(name, item.name));
    } else if (this.isComplete) {
      reportUnknown(report, this.kind, name, this.items.map(nameOf));
    }
    return item;
  }
}

/** All that a script can name, but for other scripts. */
export class Names {
  readonly features: NameTable<FeatureInfo>;
  readonly fields: NameTable<FieldInfo>;
  readonly predicates: NameTable<PredicateInfo>;

  constructor(
    catalogue: Catalogue,
    projectFields: readonly FieldInfo[] = [],
    readonly lists: readonly string[] = [],
    private readonly isComplete = true,
  ) {
    this.features = new NameTable('feature', catalogue.features);
    this.fields = new NameTable('field', [...catalogue.fields, ...projectFields], isComplete);
    this.predicates = new NameTable('predicate', catalogue.predicates);
  }

  resolveList(name: Name, report: Reporter): string | undefined {
    if (this.lists.includes(name.text)) return name.text;
    if (this.isComplete) reportUnknown(report, 'list', name, this.lists, `add lists/${name.text}.csv`);
    return undefined;
  }
}

/** Suggests the nearest of `candidates`, or else gives `advice`. The code is `unknown-` and the kind. */
export function reportUnknown(
  report: Reporter,
  kind: string,
  name: Name,
  candidates: Iterable<string>,
  advice?: string,
): undefined {
  // Looking for near names is slow, and nobody reads this far.
  const meant = report.diagnostics.length < 200 ? nearest(name.text, candidates) : undefined;
  const hint = meant ? `; did you mean "${meant}"?` : advice ? `; ${advice}` : '';
  const fixes = meant ? [report.replace(name, meant)] : [];
  return report.error(name, `unknown-${kind.replace(' ', '-')}`, `unknown ${kind} "${name.text}"${hint}`, ...fixes);
}

/** The inside of a string, as a name. */
export function quotedName({ start, end }: Range, text: string): Name {
  return { text, start: start + 1, end: Math.max(start + 1, end - 1) };
}

export function nameOf({ name }: Named): string {
  return name;
}

/** `a`, `a or b`, `a, b or c`; a long list is cut short. */
export function listOf(items: readonly string[], conjunction: 'and' | 'or', most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}` : shown.join('');
}
