#!/usr/bin/env node
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/**
 * `check` runs on every save and commit, and would spend half its time compiling JavaScript. So it runs from a copy of
 * the program that is one script, whose compiled code V8 lets us keep. Other commands must share their modules with
 * whatever else imports `signalbox`.
 */
function runFromCodeCache(): void {
  const { existsSync, readFileSync, renameSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
  const { Script } = require('node:vm') as typeof import('node:vm');
  // A check is over before inlining has paid for its compile time. The cache is only valid under the same flags.
  (require('node:v8') as typeof import('node:v8')).setFlagsFromString('--no-turbo-inlining');
  const filename = require.resolve('./cli-script.cjs');
  const cacheFile = `${filename}.cache`;
  const cachedData = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) {
    process.once('exit', () => {
      try {
        writeFileSync(`${cacheFile}.${process.pid}`, script.createCachedData());
        renameSync(`${cacheFile}.${process.pid}`, cacheFile);
      } catch {
        // A read-only installation does without.
      }
    });
  }
  script.runInThisContext()(require, import.meta.url, (url: string) => import(url));
}

if (process.argv[2] === 'check') runFromCodeCache();
else await import('./main.ts');
