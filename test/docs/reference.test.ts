import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../runtime/cli/commands.ts';
import { code, paragraphs, schemaTable } from '../../runtime/cli/reference/markdown.ts';
import { CORE_SCHEMA, SECTION_SCHEMAS } from '../../runtime/project/gateway-schema.ts';
import { packagePath } from '../../runtime/project/installation.ts';
import { projectFolder, serveFolder, signalbox } from '../support/project-folder.ts';

const STALE = '"npm run docs" writes this page again';
const page = (name) => readFileSync(packagePath('docs', name), 'utf8');

test('docs/features.md is current', async () => {
  const { stdout } = await signalbox('features', projectFolder(), '--format', 'markdown');
  await expect(stdout).toMatchFileSnapshot(packagePath('docs/features.md'), STALE);
});

test('docs/signalbox-yaml.md is current', async () => {
  const sections = Object.entries(SECTION_SCHEMAS).map(([name, schema]) =>
    paragraphs(`## ${code(name)}`, schema.description ?? '', schemaTable('property', schema)),
  );
  const introduction =
    'Every property, generated from the schemas. [Configuration](configuration.md) says how the file is read.';
  const text = paragraphs('# signalbox.yaml', introduction, schemaTable('property', CORE_SCHEMA), ...sections);
  await expect(`${text}\n`).toMatchFileSnapshot(packagePath('docs/signalbox-yaml.md'), STALE);
});

test('docs/commands.md names every command', () => {
  const names = COMMANDS.map(({ name, group }) => group?.name ?? name);
  expect(names.filter((name) => !page('commands.md').includes(`\`${name}`))).toEqual([]);
});

test('docs/admin-api.md names every route', async () => {
  const { paths } = (await (await serveFolder(projectFolder())).api('/api/openapi.json')).body;
  const groups = Object.keys(paths).map((path) => path.split('/').slice(0, 3).join('/'));
  expect(groups.filter((path) => !page('admin-api.md').includes(path))).toEqual([]);
});
