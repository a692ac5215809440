import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import { dirname, extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildFailure, build, type Plugin } from 'esbuild';
import { decodeText } from '../../dsl/text/decode.ts';
import { importUrl } from './import-url.ts';
import { PluginSourceError } from './plugin-error.ts';

type Modules = Readonly<Record<string, () => Promise<object>>>;

const REGISTRY = 'signalbox.modules';

/** Compiles a plugin and its own files into one module, in memory, and runs it. Packages that it imports stay outside. */
export async function importBundled(name: string, directory: string, provided: Modules): Promise<object> {
  const isFile = existsSync(resolve(directory, name));
  const entry = isFile ? resolve(directory, name) : name;
  const url = pathToFileURL(resolve(directory, name)).href;
  const { outputFiles } = await build({
    entryPoints: [entry],
    absWorkingDir: directory,
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
    target: `node${process.versions.node}`,
    logLevel: 'silent',
    banner: { js: `const require = (await import('node:module')).createRequire(${JSON.stringify(url)});` },
    footer: { js: `//# sourceURL=${url}` },
    plugins: [provide(provided), keepPackagesOutside, readSources],
  }).catch((failure: BuildFailure) => {
    throw explain(failure, name);
  });
  const code = Buffer.from(outputFiles[0]?.contents ?? []).toString('base64');
  return importUrl(`data:text/javascript;base64,${code}`);
}

function provide(modules: Modules): Plugin {
  const globals = globalThis as Record<symbol, Record<string, object>>;
  const registry = globals[Symbol.for(REGISTRY)] ?? {};
  globals[Symbol.for(REGISTRY)] = registry;
  return {
    name: 'signalbox',
    setup(bundler) {
      bundler.onResolve({ filter: /^signalbox/ }, ({ path }) =>
        path in modules ? { path, namespace: 'provided' } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace: 'provided' }, async ({ path }) => {
        const exports = (await modules[path]?.()) ?? {};
        registry[path] = exports;
        return {
          contents: `export const { ${Object.keys(exports)} } = globalThis[Symbol.for('${REGISTRY}')]['${path}'];`,
        };
      });
    },
  };
}

/** A package may hold native code or read its own files, so Node loads it from where it lies. */
const keepPackagesOutside: Plugin = {
  name: 'packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || kind === 'entry-point' || isBuiltin(path)) return undefined;
      const found = await bundler.resolve(path, { kind, resolveDir, pluginData: true });
      if (found.errors.length > 0 || /\.([cm]?ts|json)$/.test(found.path)) return undefined;
      return { path: kind === 'require-call' ? found.path : pathToFileURL(found.path).href, external: true };
    });
  },
};

/** Decodes each file like any other of the project's, and keeps `import.meta` pointing at it. */
const readSources: Plugin = {
  name: 'sources',
  setup(bundler) {
    bundler.onLoad({ filter: /\.[cm]?[jt]s$/, namespace: 'file' }, async ({ path }) => {
      const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
      const text = decodeText(await readFile(path));
      const contents = text.includes('import.meta')
        ? `var import_meta = ${JSON.stringify(meta)};${text.replace(/\bimport\.meta(?=\.(url|filename|dirname)\b)/g, 'import_meta')}`
        : text;
      return { contents, loader: extname(path).endsWith('ts') ? 'ts' : 'js' };
    });
  },
};

function explain(failure: BuildFailure, name: string): Error {
  const [first] = failure.errors ?? [];
  if (!first) return failure;
  if (!first.location)
    return new Error(first.text.startsWith('Could not resolve') ? 'there is no such file or package' : first.text);
  const { file, line, column, length } = first.location;
  const location = { file, line, column: column + 1, endLine: line, endColumn: column + 1 + length };
  return new PluginSourceError(`plugin ${name}: ${first.text.replace('"provided:', '"')}`, location);
}
