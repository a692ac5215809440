import type { SettingsInfo } from '../catalogue.ts';
import { formatSelectionKey } from '../selection-key.ts';
import { validate } from '../text/schema.ts';
import { isRecord, type Path, valueAt } from '../text/schema-walk.ts';
import type { SourceLayer } from './config-file.ts';
import { appliesTo, mergeLayers, overlaps } from './layers.ts';

/**
 * Checks the layers of one name, least specific first. Each is judged with what it inherits, and answers only for what
 * it says itself. It may leave a required property to another key that the same session can match.
 */
export function checkAgainstSchema(layers: readonly SourceLayer[], { name, schema }: SettingsInfo): void {
  const reported = new Set<string>();
  for (const layer of layers) {
    const merged = mergeLayers(layers.filter((other) => appliesTo(other, layer.key)));
    for (const { path, message, atKey, missing } of validate(schema, merged)) {
      if (valueAt(layer.value, path) === undefined) continue;
      if (missing && !path.some((step) => typeof step === 'number')) {
        const supplies = (other: SourceLayer) => valueAt(other.value, [...path, missing]) !== undefined;
        if (layers.some((other) => overlaps(other.key, layer.key) && supplies(other))) continue;
        const fault = [...path, missing].join('/');
        if (reported.has(fault)) continue;
        reported.add(fault);
      }
      layer.yaml.error([...layer.path, ...path], 'invalid-settings', message.replace(/^the top level/, name), atKey);
    }
  }
}

/** Two files may share a key and a name, but not a property: neither would be the more specific. */
export function checkForRepeats(layers: readonly SourceLayer<object>[]): void {
  const firstSetBy = new Map<string, SourceLayer<object>>();
  for (const layer of layers) {
    for (const path of leafPaths(layer.value)) {
      const id = JSON.stringify([formatSelectionKey(layer.key), layer.name, path]);
      const earlier = firstSetBy.get(id);
      if (!earlier) {
        firstSetBy.set(id, layer);
        continue;
      }
      const { file, line } = earlier.yaml.locate([...earlier.path, ...path], true);
      const message = `${[layer.name, ...path].join('.')} is already set for this key, at ${file}:${line}`;
      layer.yaml.error([...layer.path, ...path], 'duplicate-setting', message, true);
    }
  }
}

function leafPaths(value: unknown): Path[] {
  if (!isRecord(value)) return [[]];
  return Object.entries(value).flatMap(([name, child]) => leafPaths(child).map((path) => [name, ...path]));
}
