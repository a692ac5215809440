import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'vitest';

const SEARCH_PATH = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];

/** The full path of a program, given by name or by path, if it is installed. */
export function findTool(name: string) {
  const candidates = name.startsWith('/') ? [name] : SEARCH_PATH.map((folder) => join(folder, name));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

function isAvailable(need: string) {
  if (need === 'network namespaces') return spawnSync('unshare', ['-n', 'ip', 'link', 'set', 'lo', 'up']).status === 0;
  return findTool(need) !== undefined;
}

/**
 * `test`, for a test that needs programs, or `network namespaces`. Without them it is skipped, and the reporter names
 * it with the reason; where SIGNALBOX_REQUIRE_TOOLS is set, it fails.
 */
export function testWith(...needs: string[]) {
  const missing = needs.filter((need) => !isAvailable(need));
  return (name: string, body: () => unknown, timeoutMs?: number) =>
    test(
      name,
      async ({ skip }) => {
        if (missing.length > 0 && process.env.SIGNALBOX_REQUIRE_TOOLS) throw new Error(`needs ${missing.join(', ')}`);
        if (missing.length > 0) skip(`needs ${missing.join(', ')}`);
        await body();
      },
      timeoutMs,
    );
}
