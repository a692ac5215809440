import type { Catalogue } from '../catalogue.ts';
import { TableList } from '../lists/address-list.ts';
import type { Scope } from '../program.ts';
import type { SelectionKey } from '../selection-key.ts';
import { fillDefaults, validate } from '../text/schema.ts';
import { isRecord } from '../text/schema-walk.ts';
import type { Configuration } from './configuration.ts';
import { appliesTo, groupByName, mergeLayers } from './layers.ts';

export type Resolver = (key: SelectionKey) => Pick<Scope, 'settings' | 'lists'>;

/** Gives the settings and lists that a key selects. It merges on each call, so call it once for each scope. */
export function createResolver(configuration: Configuration, catalogue: Catalogue): Resolver {
  const settingsLayers = groupByName(configuration.settings);
  const listLayers = groupByName(configuration.listBindings);
  const positions = new Map(configuration.settings.map((layer, position) => [layer, position]));
  const byLayers = new Map<string, object | undefined>();
  const known = new Map<string, object | undefined>();

  return (key) => ({
    settings: catalogue.settings.map(({ name, schema }) => {
      const layers = (settingsLayers.get(name) ?? []).filter((layer) => appliesTo(layer, key));
      const layersId = `${name} ${layers.map((layer) => positions.get(layer))}`;
      if (byLayers.has(layersId)) return byLayers.get(layersId);
      const merged = mergeLayers(layers);
      const isValid = layers.length > 0 ? validate(schema, merged).length === 0 : fillDefaults(schema, merged);
      const id = `${name} ${JSON.stringify(merged, sortProperties)}`;
      if (!known.has(id)) known.set(id, isValid ? deepFreeze(merged) : undefined);
      byLayers.set(layersId, known.get(id));
      return known.get(id);
    }),
    lists: configuration.lists.map((list) => {
      const layers = (listLayers.get(list.name) ?? []).filter((layer) => appliesTo(layer, key));
      const { file = list.file, match = 'prefix' } = mergeLayers(layers);
      const table = configuration.tables.get(file ?? '');
      return table && new TableList(table, match);
    }),
  });
}

function sortProperties(_name: string, value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

function deepFreeze<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}
