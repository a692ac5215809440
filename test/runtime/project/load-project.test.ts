import { createHash } from 'node:crypto';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defineFeature } from '../../../runtime/api/index.ts';
import { loadProject } from '../../../runtime/project/load-project.ts';
import { Snapshot } from '../../../runtime/project/snapshot.ts';
import { places, projectFolder, rejectingScript, scratchFolder } from '../../support/project-folder.ts';

const load = (files, options?) => loadProject(projectFolder(files), options);

describe('signalbox.yaml', () => {
  test('everything has a default', async () => {
    const { setup, directory } = await load({ 'signalbox.yaml': '' });
    expect(setup.config).toMatchObject({
      engine: { platform: 'signalbox', maxLoopTurns: 100 },
      admin: { listen: '127.0.0.1:8080' },
      dataDirectory: join(directory, '.signalbox'),
    });
  });

  test('variables are read from the environment, and stay inside their value', async () => {
    const yaml = 'platform: ${EMPTY:-01}\nnode:\n  id: ${ID}\n  name: ${NAME} $${NAME}\n# ${UNSET}';
    const { setup } = await load(
      { 'signalbox.yaml': yaml },
      { environment: { ID: '7', NAME: 'a\nlog: x', EMPTY: '' } },
    );
    expect(setup.config).toMatchObject({ platform: '01', node: { id: 7, name: 'a\nlog: x ${NAME}' } });
  });

  test.each([
    ['admin:\n  token: ${UNSET}', '2:10: the environment variable UNSET is not set'],
    ['admn: {}', '1:1: unknown property "admn"; did you mean "admin"?'],
    ['sip:\n  nexthop: x', '2:3: unknown property "nexthop"; did you mean "nextHop"?'],
    ['admin:\n  listen: 8080', '2:11: "8080" is not an address and port, such as 127.0.0.1:8080'],
    ['admin:\n  listen: 0.0.0.0:8080', '2:11: off loopback, the admin listener needs a token; set admin.token'],
    ['node: {id: 256}', '1:12: "id" must be at most 255'],
    ['charging: { realm: a.example }', '1:1: "charging" needs a section "diameter" as well'],
    ['accounting: { realm: a.example }', '1:1: "accounting" needs a section "diameter" as well'],
    ['subscribers: { source: shCache }', '1:1: "subscribers" needs a section "shCache" as well'],
    ['plugins: [./missing.ts]', '1:11: plugin ./missing.ts: there is no such file or package'],
  ])('a mistake is located: %j', async (yaml, expected) => {
    const { diagnostics, compiled } = await load({ 'signalbox.yaml': yaml }, { environment: {} });
    expect([places(diagnostics), compiled]).toEqual([[`signalbox.yaml:${expected}`], undefined]);
  });

  test('a folder without one is named', async () => {
    await expect(loadProject(scratchFolder())).rejects.toThrow(/^there is no .*signalbox.yaml; "signalbox init DIR"/);
  });
});

describe('plugins', () => {
  const feature = (summary) => `defineFeature({ name: 'Mine', summary: ${summary}, run() {} })`;
  const IMPORT = "import { defineFeature } from 'signalbox';";
  const withPlugin = (name, files) =>
    load({
      'signalbox.yaml': `plugins: ["${name}"]`,
      'main.featurescript': 'plan "" { at SipEndSession { run Mine } }',
      ...files,
    });

  test.each([
    [
      './a.ts',
      {
        'a.ts': `${IMPORT} import { s } from './b.js'; export const A = ${feature('s')};`,
        'b.ts': "export const s: string = 'ok';",
      },
    ],
    ['a.mjs', { 'a.mjs': `${IMPORT} export default [${feature("await Promise.resolve('ok')")}];` }],
    [
      'a.cjs',
      {
        'a.cjs': `const { defineFeature } = require('signalbox'); exports.A = ${feature("require('node:path').basename('/ok')")};`,
      },
    ],
    ['a.js', { 'a.js': Buffer.from(`\ufeff${IMPORT} export default ${feature("'ok'")};`, 'utf16le') }],
    [
      'p/a.ts',
      {
        'p/a.ts': `${IMPORT} import { s } from './q/b.ts'; export const A = ${feature('s')};`,
        'p/q/b.ts':
          "import { readFileSync } from 'node:fs'; export const s = readFileSync(new URL('s.txt', import.meta.url), 'utf8');",
        'p/q/s.txt': 'ok',
      },
    ],
    [
      'a-plugin',
      {
        'node_modules/a-plugin/package.json': '{"type": "module", "exports": "./main.js"}',
        'node_modules/a-plugin/main.js': `${IMPORT} import s from 'a-library'; export const A = ${feature('s')};`,
        'node_modules/a-library/index.js': "module.exports = __dirname.endsWith('a-library') && 'ok';",
      },
    ],
  ])('%s loads where signalbox is not installed', async (name, files) => {
    const { diagnostics, setup } = await withPlugin(name, files);
    expect(diagnostics).toEqual([]);
    expect(setup.plugins.features.get('Mine').summary).toBe('ok');
    expect(setup.plugins.features.has('SipReject')).toBe(true);
  });

  test('a plugin is given the running API, not a copy', async () => {
    const { setup } = await withPlugin('a.ts', {
      'a.ts': `${IMPORT} export const A = { ...${feature("''")}, run: defineFeature };`,
    });
    expect(setup.plugins.features.get('Mine').run).toBe(defineFeature);
  });

  test.each([
    ['\nexport const = 1;', 'a.ts:2:14: plugin a.ts: Expected identifier but found "="'],
    [
      "import { defineFeatur } from 'signalbox'; defineFeatur();",
      'a.ts:1:10: plugin a.ts: No matching export in "signalbox" for import "defineFeatur"',
    ],
    ["throw new Error('no licence');", 'signalbox.yaml:1:11: plugin a.ts: no licence'],
    [
      `${IMPORT} export const A = defineFeature({ name: 'Log', summary: '', run() {} });`,
      'signalbox.yaml:1:11: plugin a.ts: the feature Log is already declared by signalbox/features',
    ],
    [
      `${IMPORT} export const A = defineFeature({ name: 'Mine', summary: '', settings: { type: 'objekt' }, run() {} });`,
      expect.stringMatching(/^signalbox.yaml:1:11: plugin a.ts: the schema of Mine is not valid: .*objekt/),
    ],
  ])('a broken plugin gets one located line: %j', async (source, expected) => {
    expect(places((await withPlugin('a.ts', { 'a.ts': source })).diagnostics)).toEqual([expected]);
  });
});

describe('files', () => {
  test('hidden files, packages, inner projects and loops of links are left out', async () => {
    const broken = 'plan {';
    const folder = projectFolder({
      '.#main.featurescript': broken,
      'node_modules/a/b.featurescript': broken,
      'other/signalbox.yaml': '',
      'other/c.featurescript': broken,
      'lists/~$open.csv': 'x\ny',
      'deep/er/a.test.yaml': '',
    });
    symlinkSync(folder, join(folder, 'deep/loop'));
    const { files, diagnostics } = await loadProject(folder);
    expect([Object.keys(files), diagnostics]).toEqual([['deep/er/a.test.yaml', 'main.featurescript'], []]);
  });

  test('a file that cannot be read is an error, not a smaller project', async () => {
    const folder = projectFolder({ 'lists/book.csv': 'PK\x03\x04rest' });
    symlinkSync('nowhere', join(folder, 'gone.featurescript'));
    expect(places((await loadProject(folder)).diagnostics)).toEqual([
      'gone.featurescript:1:1: cannot read gone.featurescript: there is no such file or folder',
      'lists/book.csv:1:1: cannot read lists/book.csv: it is a workbook or an archive; save it as text',
    ]);
  });

  test('Latin-1 passes in silence, and another code page with a warning', async () => {
    const withNote = async (note) =>
      places((await load({ 'lists/a.csv': Buffer.from(`44,a\n45,${note}\n`, 'latin1') })).diagnostics);
    expect(await withNote('ação, Größe')).toEqual([]);
    expect(await withNote('\xcc\xee\xf1\xea\xe2\xe0')).toEqual([
      expect.stringMatching(/^lists\/a.csv:2:1: .*another code page/),
    ]);
  });

  test('a revision is named by its text, whatever the encoding, the folder and the tests', async () => {
    const revisionOf = async (files, options?) => (await load(files, options)).compiled.revision;
    const plain = await revisionOf({});
    expect(
      await revisionOf({
        'main.featurescript': Buffer.from(`\ufeff${rejectingScript(603)}`, 'utf16le'),
        'a.test.yaml': '',
      }),
    ).toBe(plain);
    const changed = { 'main.featurescript': rejectingScript(486) };
    expect(await revisionOf(changed)).not.toBe(plain);
    expect(await revisionOf({}, { overlay: changed })).toBe(await revisionOf(changed));
  });
});

test('a large file has the SHA-256 of its text, wherever its characters fall', async () => {
  const text = `//${'a😀'.repeat(300_000)}\n`;
  const snapshot = await (await Snapshot.read('.', { files: new Map() })).with({ 'a.featurescript': text });
  expect(snapshot.hashes).toEqual({ 'a.featurescript': createHash('sha256').update(text).digest('hex') });
});
