import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../runtime/project/installation.ts';

const IMPORT = /^(?:import|export) (type )?(?:[^;'=]*? from )?'([^']+)';|\bimport\('([^']+)'\)/gm;
const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));

function filesIn(folder) {
  return readdirSync(packagePath(folder), { recursive: true })
    .map((path) => posix.join(folder, path.replaceAll('\\', '/')))
    .filter((path) => !/(^|\/)(node_modules|dist|\.signalbox)\//.test(path));
}

/** `target` is a path from the top of the repository, or a package's name. */
function importsIn(folder) {
  const imports = filesIn(folder)
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) =>
      [...readFileSync(packagePath(file), 'utf8').matchAll(IMPORT)].map(([, typeOnly, fixed, dynamic]) => {
        const name = fixed ?? dynamic;
        const isLocal = name.startsWith('.');
        return {
          file,
          isLocal,
          isType: Boolean(typeOnly),
          target: isLocal ? posix.join(posix.dirname(file), name) : name,
        };
      }),
    );
  expect(imports.length).toBeGreaterThan(0);
  return imports;
}

function breaches(folder, isAllowed) {
  return importsIn(folder)
    .filter((found) => !isAllowed(found))
    .map(({ file, target }) => `${file} imports ${target}`);
}

test('dsl/ runs in a browser: it imports only itself and four portable libraries', () => {
  expect(breaches('dsl', ({ target }) => /^(dsl\/|(ajv|chevrotain|papaparse|yaml)$)/.test(target))).toEqual([]);
});

test('runtime/ imports only dsl/, and knows the built-in features only as a plugin', () => {
  const isAllowed = ({ file, target, isLocal }) =>
    isLocal
      ? /^(runtime|dsl)\//.test(target)
      : !target.startsWith('signalbox') || file === 'runtime/project/load-plugin.ts';
  expect(breaches('runtime', isAllowed)).toEqual([]);
});

test('runtime/ imports no package that an installation would lack', () => {
  const inlinedByTheBuild = ['node-diff3', 'signalbox'];
  const isAllowed = ({ target, isLocal, isType }) => {
    const [name] = /^(@[^/]+\/)?[^/]+/.exec(target);
    return isLocal || isType || isBuiltin(target) || name in manifest.dependencies || inlinedByTheBuild.includes(name);
  };
  expect(breaches('runtime', isAllowed)).toEqual([]);
});

test('a protocol knows nothing of sessions or scripts, and opens no socket of its own', () => {
  const isAllowed = ({ target, isLocal, isType }) =>
    isLocal
      ? /^(runtime\/(protocols|host)|dsl\/text)\//.test(target)
      : isType || !/^node:(dgram|tls|https?|dns|timers)/.test(target);
  expect(breaches('runtime/protocols', isAllowed)).toEqual([]);
});

test("the built-in features import what a user's plugin can: signalbox, and their own files", () => {
  expect(breaches('features', ({ target }) => target === 'signalbox' || target.startsWith('features/'))).toEqual([]);
});

test('the editor imports dsl/, and of the runtime only types', () => {
  const isAllowed = ({ target, isLocal, isType }) =>
    !isLocal || /^(editor|dsl)\//.test(target) || (isType && target.startsWith('runtime/'));
  expect(breaches('editor', isAllowed)).toEqual([]);
});

test('the shipped services hold no code', () => {
  expect(filesIn('scripts').filter((file) => /\.[cm]?[jt]sx?$/.test(file))).toEqual([]);
});
