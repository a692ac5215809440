import { execFile } from 'node:child_process';
import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { type BuildOptions, build, type Metafile } from 'esbuild';

/** What every command needs. Loading these file by file would take longer than all of `signalbox check`. */
const BUNDLED_DEPENDENCIES = ['ajv', 'chevrotain', 'commander', 'papaparse', 'saxes', 'yaml'];

const STEPS: Readonly<Record<string, () => Promise<unknown>>> = {
  code: bundleCode,
  types: () => runTool('typescript', 'tsc', '-p', 'tsconfig.build.json'),
  editor: () => runTool('vite', 'vite', 'build', 'editor'),
};

async function bundleCode(): Promise<void> {
  const { dependencies } = await readManifest('.');
  const common = {
    bundle: true,
    platform: 'node',
    target: 'node20',
    conditions: ['signalbox-source'],
    external: Object.keys(dependencies).filter((name) => !BUNDLED_DEPENDENCIES.includes(name)),
    logLevel: 'warning',
  } satisfies BuildOptions;
  await Promise.all([bundleModules(common), bundleScript(common)]);
  // The first check fills the code cache.
  await rm('dist/cli-script.cjs.cache', { force: true });
  await runNode('dist/cli.js', 'check', ...(await readdir('scripts')).map((name) => join('scripts', name)));
}

async function bundleModules(common: BuildOptions): Promise<void> {
  const workers = (await readdir('runtime', { recursive: true })).filter((path) => path.endsWith('-worker.ts'));
  const { metafile } = await build({
    ...common,
    entryPoints: {
      cli: 'runtime/cli/launcher.ts',
      index: 'runtime/api/index.ts',
      features: 'features/index.ts',
      testing: 'runtime/testing/index.ts',
      ...Object.fromEntries(workers.map((path) => [basename(path, '.ts'), join('runtime', path)])),
    },
    outdir: 'dist',
    // Shared chunks give the gateway and its plugins one copy of the API.
    splitting: true,
    format: 'esm',
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    metafile: true,
  });
  await writeFile('dist/THIRD-PARTY-LICENSES.txt', await licencesOf(metafile));
}

/** The command line as one function, for runtime/cli/launcher.ts to call. */
async function bundleScript(common: BuildOptions): Promise<void> {
  const contents = 'export const importUrl = launcherImport;';
  await build({
    ...common,
    entryPoints: ['runtime/cli/main.ts'],
    outfile: 'dist/cli-script.cjs',
    format: 'cjs',
    minify: true,
    legalComments: 'none',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'launcherUrl' },
    banner: { js: '(function (require, launcherUrl, launcherImport) {' },
    footer: { js: '})' },
    plugins: [
      { name: 'import-url', setup: (bundler) => bundler.onLoad({ filter: /import-url\.ts$/ }, () => ({ contents })) },
    ],
  });
}

async function licencesOf({ inputs }: Metafile): Promise<string> {
  const folders = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
  );
  const notices = [...folders].sort().map(async (folder) => {
    const { name, version, license } = await readManifest(folder);
    const file = (await readdir(folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? await readFile(join(folder, file), 'utf8') : ''}`;
  });
  return (await Promise.all(notices)).join(`\n${'-'.repeat(80)}\n`);
}

async function runTool(name: string, command: string, ...args: string[]): Promise<void> {
  const folder = join('node_modules', name);
  await runNode(join(folder, (await readManifest(folder)).bin[command]), ...args);
}

async function runNode(script: string, ...args: string[]): Promise<void> {
  await promisify(execFile)(process.execPath, [script, ...args]).catch(({ stdout, stderr }) => {
    throw new Error(`${script} failed:\n${stdout}${stderr}`);
  });
}

async function readManifest(folder: string) {
  return JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
}

// `npm run build -- code` runs one step and leaves the rest of dist/ alone.
const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !(name in STEPS));
if (unknown) throw new Error(`there is no step ${unknown}; the steps are ${Object.keys(STEPS).join(', ')}`);
if (chosen.length === 0) await rm('dist', { recursive: true, force: true });
await Promise.all((chosen.length > 0 ? chosen : Object.keys(STEPS)).map((name) => STEPS[name]?.()));
