import type { Analysis } from '../check/analysis.ts';
import { specificityOf } from '../plan-table.ts';
import { formatSelectionKey, KEY_PARTS, parseSelectionKey, type SelectionKey } from '../selection-key.ts';
import { overlaps } from '../settings/layers.ts';

/**
 * The keys under which two projects can differ: `named`, those that either of them names; and `crossed`, those that
 * join a key whose bindings have changed with another. A network's setting may matter only under some plan ID.
 */
export function keysToCompare(before: Analysis, after: Analysis): { named: SelectionKey[]; crossed: SelectionKey[] } {
  const [old, now] = [bindingsOf(before), bindingsOf(after)];
  const ids = [...new Set([...old.keys(), ...now.keys()])].sort();
  const named = ids.map((id) => parseSelectionKey(id) as SelectionKey);
  const byShape = new Map<number, SelectionKey[]>();
  for (const key of named) if (!byShape.get(specificityOf(key))?.push(key)) byShape.set(specificityOf(key), [key]);

  const crossed = new Map<string, SelectionKey>();
  for (const id of ids.filter((id) => old.get(id) !== now.get(id))) {
    const key = parseSelectionKey(id) as SelectionKey;
    const shape = specificityOf(key);
    for (const [otherShape, others] of byShape) {
      if ((shape | otherShape) === shape || (shape | otherShape) === otherShape) continue;
      for (const other of others.filter((other) => overlaps(key, other))) {
        const joined = Object.fromEntries(KEY_PARTS.map((part) => [part, key[part] || other[part]])) as SelectionKey;
        crossed.set(formatSelectionKey(joined), joined);
      }
    }
  }
  for (const id of ids) crossed.delete(id);
  return { named, crossed: [...crossed.values()] };
}

/** For each key, a text that changes with its settings, its lists and the slots that it fills. */
function bindingsOf({ plans, configuration: { settings, listBindings, tables } }: Analysis): Map<string, string> {
  const bindings = new Map([...plans].map(([id, blocks]) => [id, [...blocks.keys()].sort().join()]));
  const add = (key: SelectionKey, ...facts: unknown[]) => {
    const id = formatSelectionKey(key);
    bindings.set(id, (bindings.get(id) ?? '') + JSON.stringify(facts));
  };
  for (const { key, name, value } of settings) add(key, name, value);
  for (const { key, name, value } of listBindings) {
    const table = tables.get(value.file ?? '');
    add(
      key,
      name,
      value,
      table?.cells,
      table?.characters.reduce((hash, code) => (Math.imul(hash, 31) + code) | 0, table.size),
    );
  }
  return bindings;
}
