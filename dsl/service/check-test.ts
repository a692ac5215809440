import type { JsonSchema } from '../catalogue.ts';
import { type Diagnostic, diagnosticAt, replacement } from '../diagnostic.ts';
import type { Source } from '../syntax/source.ts';
import { nearest } from '../text/nearest.ts';
import { type Path, SchemaCursor } from '../text/schema-walk.ts';
import { YamlFile } from '../text/yaml-file.ts';
import { yamlPlaces } from './yaml-places.ts';

/**
 * A test file's syntax errors and unknown keys; running it finds the rest. They are warnings, since they keep no
 * revision from going live. Ajv would take seconds to compile the schema of tests.
 */
export function checkTestFile(source: Source, schema: JsonSchema): Diagnostic[] {
  const { diagnostics } = new YamlFile(source.file, source.text);
  if (diagnostics.length > 0) return diagnostics.map((found) => ({ ...found, severity: 'warning' }));

  const cursors = new Map<string, SchemaCursor>([['', new SchemaCursor(schema)]]);
  const cursorAt = (path: Path): SchemaCursor => {
    const id = path.map((step) => (typeof step === 'number' ? '/0' : `\n${step}`)).join('');
    const cursor = cursors.get(id) ?? cursorAt(path.slice(0, -1)).child(path.at(-1) as string | number);
    cursors.set(id, cursor);
    return cursor;
  };
  return yamlPlaces(source.text).flatMap((place) => {
    const { isKey, path, text } = place;
    if (!isKey || text === '<<' || text.includes('$') || cursorAt(path).schemas.length > 0) return [];
    const mappings = cursorAt(path.slice(0, -1)).schemas.filter(({ type }) => [type].flat().includes('object'));
    if (mappings.length === 0 || mappings.some(({ additionalProperties }) => additionalProperties !== false)) return [];
    const meant = nearest(
      text,
      mappings.flatMap(({ properties }) => Object.keys(properties ?? {})),
    );
    const location = source.locate(place);
    const message = `unknown key "${text}"${meant ? `; did you mean "${meant}"?` : ''}`;
    return diagnosticAt(location, 'warning', 'invalid-test', message, meant ? [replacement(location, meant)] : []);
  });
}
