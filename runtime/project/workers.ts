import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { packagePath, runsFromSource } from './installation.ts';

/** Starts `runtime/NAME.ts` in a thread. The build gives every `*-worker.ts` a bundle of its own. */
export function startWorker(name: `${string}-worker`, options: WorkerOptions = {}): Worker {
  if (!runsFromSource) return new Worker(packagePath('dist', `${basename(name)}.js`), options);
  // A thread does not inherit the loader that reads TypeScript.
  const urlOf = (path: string) => JSON.stringify(pathToFileURL(packagePath(path)).href);
  const bootstrap = `
    import(${urlOf('node_modules/tsx/dist/esm/api/index.mjs')})
      .then(({ register }) => register())
      .then(() => import(${urlOf(`runtime/${name}.ts`)}));`;
  return new Worker(bootstrap, { ...options, eval: true, execArgv: ['--conditions=signalbox-source'] });
}
