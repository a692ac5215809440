import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../runtime/project/installation.ts';
import { projectFolder, scratchFolder, signalbox } from '../support/project-folder.ts';

const PAGES = [
  'README.md',
  ...readdirSync(packagePath('docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const SCRIPT_START = /^(\/\/.*\n)*(plan ".*"|featurescript \S+) \{/;

const textOf = (page) => readFileSync(packagePath(page), 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, text]) => ({ language, text }));

const scripts = PAGES.flatMap((page) =>
  blocksOf(page).flatMap(({ text }, index) => (SCRIPT_START.test(text) ? [[page, index + 1, text]] : [])),
);

test.each(scripts)('the script in %s, block %i, passes check', async (_page, _block, text) => {
  const named = (pattern) => [...new Set([...text.matchAll(pattern)].map(([, name]) => name))];
  const undefinedScripts = named(/\bcall ([A-Z][\w-]*)/g).filter((name) => !text.includes(`featurescript ${name} `));
  const folder = projectFolder({
    'main.featurescript': text,
    'called.featurescript': undefinedScripts.map((name) => `featurescript ${name} {}\n`).join(''),
    ...Object.fromEntries(named(/\blist "([\w-]+)"/g).map((name) => [`lists/${name}.csv`, '44\n'])),
  });
  const { diagnostics } = JSON.parse((await signalbox('check', folder, '--format', 'json')).stdout);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
});

test("the tutorial's files pass check and their test", async () => {
  const files = Object.fromEntries(
    [...textOf('docs/tutorial.md').matchAll(/`([\w./-]+)`:\n\n```\w+\n(.*?)^```$/gms)].map((match) => match.slice(1)),
  );
  expect(Object.keys(files)).toHaveLength(3);
  const folder = scratchFolder(files);
  await signalbox('init', folder);
  expect(await signalbox('check', folder, '--strict')).toMatchObject({ status: 0 });
  expect(await signalbox('fmt', folder, '--check')).toMatchObject({ status: 0 });
  expect(await signalbox('test', folder, '--min-coverage', '100')).toMatchObject({ status: 0 });
});

test("the plugin guide's example loads", async () => {
  const [settings, plugin] = blocksOf('docs/plugins.md');
  const folder = projectFolder({ 'signalbox.yaml': settings.text, 'plugins/quota.ts': plugin.text });
  expect((await signalbox('features', folder)).stdout).toContain('CheckQuota');
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const anchorsOf = (target) =>
    [...textOf(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const isBroken = ([, path, anchor]) => {
    const target = path ? posix.join(posix.dirname(page), path) : page;
    try {
      return anchor ? !anchorsOf(target).includes(anchor) : !existsSync(packagePath(target));
    } catch {
      return true;
    }
  };
  expect([...textOf(page).matchAll(/\]\(([^):#]*)(?:#([^)]*))?\)/g)].filter(isBroken).map(([link]) => link)).toEqual(
    [],
  );
});
