import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import * as api from 'signalbox';
import * as builtIn from 'signalbox/features';
import * as testing from 'signalbox/testing';
import { expect, test } from 'vitest';
import { POINTS } from '../../dsl/points.ts';
import { COMMANDS } from '../../runtime/cli/commands.ts';
import { Plugins } from '../../runtime/engine/plugins.ts';
import { labRoutes } from '../../runtime/lab/routes.ts';
import { GATEWAY_SCHEMA } from '../../runtime/project/gateway-schema.ts';
import { packagePath } from '../../runtime/project/installation.ts';
import { testFileSchema } from '../../runtime/testing/file-schema.ts';
import { projectFolder, serveFolder } from '../support/project-folder.ts';

const LIST = new URL('public-surface.txt', import.meta.url);

/** The path of each property that a schema allows, and each value of an enumeration. */
function pathsOf(schema, path: string): string[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const { properties = {}, additionalProperties, items, anyOf = [], oneOf = [], allOf = [] } = schema;
  return [
    ...(schema.enum ?? []).map((value) => `${path} = ${value}`),
    ...Object.entries(properties).flatMap(([name, inner]) => [`${path}.${name}`, ...pathsOf(inner, `${path}.${name}`)]),
    ...[additionalProperties, items].flatMap((inner) => pathsOf(inner, `${path}.*`)),
    ...[...anyOf, ...oneOf, ...allOf, schema.then, schema.else].flatMap((inner) => pathsOf(inner, path)),
  ];
}

/** Types leave nothing behind at run time, so they are read from the source. */
function typesIn(...files: string[]) {
  return files.flatMap((file) => {
    const source = readFileSync(packagePath(file), 'utf8');
    const declared = [...source.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name);
    const passedOn = [...source.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, allTypes, names]) =>
      names.split(',').flatMap((name) => ((allTypes || /\btype /.test(name)) && /\w+(?=\s*$)/.exec(name)?.[0]) || []),
    );
    return [...declared, ...passedOn];
  });
}

function exportsOf() {
  const apiFiles = readdirSync(packagePath('runtime/api'), { recursive: true }).filter((file) => file.endsWith('.ts'));
  return [
    ...[...Object.keys(api), ...typesIn(...apiFiles.map((file) => `runtime/api/${file}`))].map(
      (name) => `export signalbox ${name}`,
    ),
    ...Object.keys(builtIn).map((name) => `export signalbox/features ${name}`),
    ...[...Object.keys(testing), ...typesIn('runtime/testing/index.ts')].map(
      (name) => `export signalbox/testing ${name}`,
    ),
  ];
}

function language() {
  const { features, fields, predicates, settings } = new Plugins([{ name: 'signalbox/features', exports: builtIn }])
    .catalogue;
  const spellings = ({ name, aliases = [] }) => [name, ...aliases];
  return [
    ...POINTS.map(({ name }) => `point ${name}`),
    ...features.flatMap((feature) => [
      ...spellings(feature).map((name) => `feature ${name}`),
      ...pathsOf(feature.parameters, `parameter ${feature.name}`),
    ]),
    ...fields.flatMap((field) => [
      ...spellings(field).map((name) => `field ${name} ${field.type}`),
      ...(field.values ?? []).map((value) => `field ${field.name} = ${value}`),
    ]),
    ...predicates.map(({ name }) => `condition ${name}`),
    ...settings.flatMap(({ name, schema }) => pathsOf(schema, `setting ${name}`)),
  ];
}

function commands() {
  return COMMANDS.flatMap(({ name, group, options = [] }) => {
    const command = `command ${group ? `${group.name} ` : ''}${name}`;
    const flagsOf = ({ flags, choices = [] }) =>
      flags.match(/(?<![\w<-])--?[\w-]+/g).flatMap((flag) => [flag, ...choices.map((choice) => `${flag} ${choice}`)]);
    return [command, ...options.flatMap(flagsOf).map((flag) => `${command} ${flag}`)];
  });
}

async function routesAndMetrics() {
  const node = await serveFolder(projectFolder(), { watch: false });
  const { paths } = (await node.api('/api/openapi.json')).body;
  return [
    ...Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `route ${method.toUpperCase()} ${path}`),
    ),
    ...labRoutes({}).map(({ method, path }) => `route ${method} ${path}`),
    ...node.gateway.metrics.map(({ name }) => `metric signalbox_${name}`),
  ];
}

test('nothing public disappears, and whatever is new is written down', async () => {
  const testFormat = testFileSchema();
  const current = new Set([
    ...exportsOf(),
    ...language(),
    ...commands(),
    ...(await routesAndMetrics()),
    ...pathsOf(GATEWAY_SCHEMA, 'signalbox.yaml '),
    ...Object.entries({ file: testFormat, ...testFormat.definitions, ...testFormat.$defs }).flatMap(([name, schema]) =>
      pathsOf(schema, `test-format ${name.replace(/\d+$/, '')}`).filter(
        (path) => path.split('.').length <= 5 && !path.includes(' = '),
      ),
    ),
  ]);
  const promised = new Set(readFileSync(LIST, 'utf8').split('\n').filter(Boolean));
  expect(
    [...promised].filter((line) => !current.has(line)),
    'a release has promised these',
  ).toEqual([]);

  // `npm run docs` adds lines, and nothing takes any away.
  if (expect.getState().snapshotState.snapshotUpdateState === 'all')
    writeFileSync(LIST, `${[...current].sort().join('\n')}\n`);
  else
    expect(
      [...current].filter((line) => !promised.has(line)),
      '"npm run docs" adds these to the list',
    ).toEqual([]);
});
