import type { Location } from '../program.ts';
import { KEY_PARTS, type SelectionKey } from '../selection-key.ts';
import { isRecord } from '../text/schema-walk.ts';

/** What one file says of one name under one key. */
export interface Layer<Value extends object = Record<string, unknown>> {
  readonly key: SelectionKey;
  readonly name: string;
  readonly value: Value;
  readonly location: Location;
}

/** From the least specific key to the most. Keys compare from the right, so each part outweighs all before it. */
export function bySpecificity(a: Layer<object>, b: Layer<object>): number {
  const weight = ({ key }: Layer<object>) =>
    KEY_PARTS.reduce((sum, part, index) => sum + (key[part] ? 2 ** index : 0), 0);
  return weight(a) - weight(b);
}

export function appliesTo({ key: pattern }: Layer<object>, key: SelectionKey): boolean {
  return KEY_PARTS.every((part) => !pattern[part] || pattern[part] === key[part]);
}

/** Whether some session matches both keys. */
export function overlaps(a: SelectionKey, b: SelectionKey): boolean {
  return KEY_PARTS.every((part) => !a[part] || !b[part] || a[part] === b[part]);
}

export function groupByName<L extends Layer<object>>(layers: readonly L[]): Map<string, L[]> {
  const groups = new Map<string, L[]>();
  for (const layer of layers) {
    const group = groups.get(layer.name);
    if (group) group.push(layer);
    else groups.set(layer.name, [layer]);
  }
  return groups;
}

/** A new value. Mappings merge property by property; anything else, a list too, replaces what was there. */
export function mergeLayers<Value extends object>(layers: readonly Layer<Value>[]): Value {
  return layers.reduce<unknown>((merged, { value }) => merge(merged, value), {}) as Value;
}

function merge(base: unknown, override: unknown): unknown {
  if (Array.isArray(override)) return override.map((item) => merge(undefined, item));
  if (!isRecord(override)) return override;
  const merged = new Map(isRecord(base) ? Object.entries(base) : []);
  for (const [name, value] of Object.entries(override)) merged.set(name, merge(merged.get(name), value));
  return Object.fromEntries(merged);
}
