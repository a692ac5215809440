import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** In the bundle, every module lies directly in `dist/`. */
export const runsFromSource = import.meta.url.endsWith('.ts');

const ROOT = fileURLToPath(new URL(runsFromSource ? '../..' : '..', import.meta.url));

/** A file of the `signalbox` package, wherever that is installed. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts);
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
}
