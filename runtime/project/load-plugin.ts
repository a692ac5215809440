import type { PluginModule } from '../engine/plugins.ts';

export const BUILT_IN_PLUGIN = 'signalbox/features';

/** The package's own modules. Plugins get the running ones, so a project needs no `node_modules` and no second copy. */
const OWN_MODULES: Readonly<Record<string, () => Promise<object>>> = {
  signalbox: () => import('../api/index.ts'),
  [BUILT_IN_PLUGIN]: () => import('signalbox/features'),
};

/** Loads a file, given relative to the project folder, or a package. */
export async function loadPlugin(name: string, directory: string): Promise<PluginModule> {
  const exports = await (OWN_MODULES[name]?.() ?? importSource(name, directory));
  // `export default { A, B }`, and CommonJS.
  const grouped = 'default' in exports && exports.default;
  return { name, exports: grouped && typeof grouped === 'object' ? { ...grouped, ...exports } : exports };
}

async function importSource(name: string, directory: string): Promise<object> {
  const { importBundled } = await import('./plugin-bundle.ts');
  // A plugin that awaits what can never happen would have Node exit without a word.
  let fail = (_error: unknown) => {};
  const stall = () => fail(new Error('it never finished loading'));
  try {
    return await new Promise((resolve, reject) => {
      fail = reject;
      process.once('beforeExit', stall).once('unhandledRejection', fail);
      importBundled(name, directory, OWN_MODULES).then((exports) => setImmediate(resolve, exports), reject);
    });
  } finally {
    process.off('beforeExit', stall).off('unhandledRejection', fail);
  }
}
