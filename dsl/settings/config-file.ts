import type { Catalogue, FieldInfo, SettingsInfo } from '../catalogue.ts';
import { diagnosticAt, replacement } from '../diagnostic.ts';
import type { MatchMode } from '../lists/address-list.ts';
import type { Location } from '../program.ts';
import { parseSelectionKey, type SelectionKey } from '../selection-key.ts';
import { nearest, suggestion } from '../text/nearest.ts';
import type { Path } from '../text/schema-walk.ts';
import { YamlFile } from '../text/yaml-file.ts';
import { OUTLINE_SCHEMA } from './file-schema.ts';
import type { Layer } from './layers.ts';

export interface DeclaredField extends FieldInfo {
  readonly location: Location;
}

export interface ListBinding {
  readonly file?: string;
  readonly match?: MatchMode;
}

/** A layer that can still point into its file. */
export interface SourceLayer<Value extends object = Record<string, unknown>> extends Layer<Value> {
  readonly yaml: YamlFile;
  readonly path: Path;
}

type ByKey<Value> = Record<string, Record<string, Value>>;

interface Outline {
  readonly fields?: Record<string, Pick<FieldInfo, 'type' | 'values'> & { summary?: string }>;
  readonly settings?: ByKey<object>;
  readonly lists?: ByKey<ListBinding>;
}

/** What one file in `config/` declares. Its faults are in `yaml.diagnostics`. */
export class ConfigFile {
  readonly yaml: YamlFile;
  readonly isReadable: boolean;
  readonly fields: DeclaredField[] = [];
  readonly settings: SourceLayer[] = [];
  readonly lists: SourceLayer<ListBinding>[] = [];

  constructor(
    file: string,
    text: string,
    private readonly catalogue: Catalogue,
  ) {
    this.yaml = new YamlFile(file, text);
    const outline = this.reportMissingKeys() ? undefined : this.yaml.read<Outline>(OUTLINE_SCHEMA, 'invalid-settings');
    this.isReadable = outline !== undefined;
    this.readFields(outline?.fields ?? {});
    this.forEachName('settings', outline?.settings, (key, name, path) => this.readSettings(key, name, path));
    this.forEachName('lists', outline?.lists, (key, name, path, value) =>
      this.lists.push(this.layer(key, name, path, value)),
    );
  }

  /** Forgetting the selection key is the usual mistake, and the schema's complaints would not explain it. */
  private reportMissingKeys(): boolean {
    const names = this.yaml.namesAt(['settings']).filter((name) => this.findSettings(name));
    for (const name of names) {
      const message = `${name} belongs under a selection key; "::::" matches every session`;
      this.yaml.error(['settings', name], 'invalid-key', message, true);
    }
    return names.length > 0;
  }

  private readFields(fields: NonNullable<Outline['fields']>): void {
    for (const [name, { type, values, summary = '' }] of Object.entries(fields)) {
      const path = ['fields', name];
      if (type === 'enum' && !values) this.yaml.error(path, 'invalid-settings', `the enum ${name} needs "values"`);
      if (type !== 'enum' && values)
        this.yaml.error([...path, 'values'], 'invalid-settings', 'only an enum has "values"');
      this.fields.push({ name, type, summary, ...(values && { values }), location: this.yaml.locate(path, true) });
    }
  }

  private forEachName<Value>(
    section: string,
    byKey: ByKey<Value> = {},
    visit: (key: SelectionKey, name: string, path: Path, value: Value) => void,
  ): void {
    for (const [text, byName] of Object.entries(byKey)) {
      const key = parseSelectionKey(text);
      if (!key) {
        const message = 'a selection key has at most five parts: platform:network:sessionType:planId:subscription';
        this.yaml.error([section, text], 'invalid-key', message, true);
      } else {
        for (const [name, value] of Object.entries(byName)) visit(key, name, [section, text, name], value);
      }
    }
  }

  private readSettings(key: SelectionKey, name: string, path: Path): void {
    const { yaml } = this;
    const info = this.findSettings(name);
    if (!info) {
      this.reportUnknown(name, path);
      return;
    }
    if (info.name !== name && info.name.toLowerCase() === name.toLowerCase()) {
      const location = yaml.locate(path, true);
      const message = `${name} is spelt ${info.name}`;
      yaml.diagnostics.push(
        diagnosticAt(location, 'warning', 'name-case', message, [replacement(location, info.name)]),
      );
    }
    const value = yaml.value(info.schema, path) as Record<string, unknown> | undefined;
    if (value) this.settings.push(this.layer(key, info.name, path, value));
  }

  private findSettings(name: string): SettingsInfo | undefined {
    const wanted = name.toLowerCase();
    const { features, settings } = this.catalogue;
    const aliased = features.find(({ aliases }) => aliases.some((alias) => alias.toLowerCase() === wanted));
    return settings.find((info) => info.name.toLowerCase() === wanted || info.name === aliased?.name);
  }

  private reportUnknown(name: string, path: Path): void {
    const location = this.yaml.locate(path, true);
    const feature = this.catalogue.features.find((candidate) => candidate.name === name);
    const names = this.catalogue.settings.map((info) => info.name);
    const meant = feature ? undefined : nearest(name, names);
    const shared = feature?.settings.length ? `; it reads ${feature.settings.join(', ')}` : '';
    const message = feature
      ? `${name} has no settings of its own${shared}`
      : `no feature or shared settings are called ${name}${suggestion(name, names)}`;
    const fixes = meant ? [replacement(location, meant)] : [];
    this.yaml.diagnostics.push(diagnosticAt(location, 'error', 'unknown-settings', message, fixes));
  }

  private layer<Value extends object>(key: SelectionKey, name: string, path: Path, value: Value): SourceLayer<Value> {
    return { key, name, value, path, yaml: this.yaml, location: this.yaml.locate(path, true) };
  }
}
