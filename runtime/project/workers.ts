import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { packagePath, runsFromSource } from './installation.ts';

/** Starts `runtime/NAME.ts` in a thread. The build gives every `*-worker.ts` a bundle of its own. */
export function startWorker(name: `${string}-worker`, options: WorkerOptions = {}): Worker {
  if (!runsFromSource) return new Worker(packagePath('dist', `${basename(name)}.js`), options);
  // A thread does not inherit the loader that reads TypeScript.
  const entry = JSON.stringify(pathToFileURL(packagePath('runtime', `${name}.ts`)).href);
  const bootstrap = `
    require('node:module').createRequire(${entry})('tsx/esm/api').register();
    import(${entry});`;
  return new Worker(bootstrap, { ...options, eval: true, execArgv: ['--conditions=signalbox-source'] });
}
