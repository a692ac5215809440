import type { FieldInfo, JsonSchema } from '../catalogue.ts';
import type { SelectionKey } from '../selection-key.ts';
import { parseTemplate } from '../template.ts';
import { suggestion } from '../text/nearest.ts';
import { isRecord, type Path, SchemaCursor } from '../text/schema-walk.ts';
import type { SourceLayer } from './config-file.ts';

/** A name of the project's that some settings use, by way of a schema's `format`. */
export interface SettingsUse {
  /** A name in `Catalogue.settings`. */
  readonly settings: string;
  readonly key: SelectionKey;
  readonly kind: 'writes' | 'reads' | 'plan' | 'list';
  /** A field as it was declared, a plan ID or a list. */
  readonly name: string;
}

/** Checks the values that name fields, lists and plans, and notes them for the data-flow analysis. */
export class FormatChecker {
  readonly uses: SettingsUse[] = [];
  private readonly fieldsByName = new Map<string, FieldInfo>();

  constructor(
    private readonly fields: readonly FieldInfo[],
    private readonly listNames: readonly string[],
  ) {
    for (const field of fields) {
      for (const name of [field.name, ...(field.aliases ?? [])]) this.fieldsByName.set(name.toLowerCase(), field);
    }
  }

  check(layer: SourceLayer, schema: JsonSchema): void {
    this.visit(layer, layer.value, new SchemaCursor(schema), layer.path);
  }

  private visit(layer: SourceLayer, value: unknown, cursor: SchemaCursor, path: Path): void {
    if (typeof value === 'string') this.checkText(layer, value, cursor.format(), path);
    if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) this.visit(layer, item, cursor.child(index), [...path, index]);
    }
    if (!isRecord(value)) return;
    const keyFormat = cursor.schemas
      .map(({ propertyNames }) => (propertyNames as JsonSchema | undefined)?.format)
      .find(Boolean);
    for (const [name, child] of Object.entries(value)) {
      this.checkText(layer, name, keyFormat, [...path, name], true);
      this.visit(layer, child, cursor.child(name), [...path, name]);
      if (cursor.child(name).format() !== 'field-value') continue;
      const sibling = Object.keys(value).find((other) => cursor.child(other).format() === 'field-name');
      const field = this.fieldsByName.get(String(sibling ? value[sibling] : name).toLowerCase());
      if (field) value[name] = valueFor(field, child, layer, [...path, name]);
    }
  }

  private checkText(layer: SourceLayer, text: string, format: unknown, path: Path, atKey = false): void {
    const use = (kind: SettingsUse['kind'], name: string) =>
      this.uses.push({ settings: layer.name, key: layer.key, kind, name });
    const useField = (kind: 'reads' | 'writes', name: string) => {
      const field = this.fieldsByName.get(name.toLowerCase());
      if (field?.type === 'object') {
        layer.yaml.error(path, 'wrong-type', `${field.name} holds data that only features can use`, atKey);
      } else if (field) {
        use(kind, field.name);
      } else {
        const hint =
          suggestion(
            name,
            this.fields.map((known) => known.name),
          ) || '; declare it under "fields"';
        layer.yaml.error(path, 'unknown-field', `there is no field ${name}${hint}`, atKey);
      }
    };
    if (format === 'field-name') useField('writes', text);
    if (format === 'plan-id') use('plan', text);
    if (format === 'template')
      for (const part of parseTemplate(text)) if ('field' in part) useField('reads', part.field);
    if (format !== 'list-name') return;
    if (this.listNames.includes(text)) use('list', text);
    else layer.yaml.error(path, 'unknown-list', `there is no list "${text}"${suggestion(text, this.listNames)}`, atKey);
  }
}

/** YAML cannot know that `4477` is meant for a field of text, so the value is read again as the field's type. */
function valueFor(field: FieldInfo, value: unknown, { yaml }: SourceLayer, path: Path): unknown {
  const type = field.type === 'enum' ? 'string' : field.type;
  const typed = yaml.value({ type }, path) ?? value;
  if (field.values ? !field.values.includes(typed as string) : typeof typed !== type) {
    const expected = field.values ? `one of ${field.values.join(', ')}` : `a ${type}`;
    yaml.error(path, 'wrong-type', `the field ${field.name} takes ${expected}, not ${JSON.stringify(value)}`);
  }
  return typed;
}
