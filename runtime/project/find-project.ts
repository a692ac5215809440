import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { GATEWAY_FILE } from './gateway-config.ts';

/** The nearest folder at or above `path` that has a `signalbox.yaml`. */
export function findProject(path: string): string | undefined {
  for (let folder = resolve(path); ; folder = dirname(folder)) {
    if (existsSync(join(folder, GATEWAY_FILE))) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}
