import { openProject } from 'signalbox/testing';
import { expect, test } from 'vitest';
import { loadProject } from '../../runtime/project/load-project.ts';
import { expectAllPassed } from '../support/script-tests.ts';

test('it has no warnings, and its tests cover every statement and branch', async () => {
  expect((await loadProject('scripts/volte')).diagnostics).toEqual([]);
  const run = await (await openProject('scripts/volte')).runTests();
  expectAllPassed(run);
  expect(run.coverage.length).toBeGreaterThan(0);
  expect(run.coverage.filter(({ hits, branches }) => hits === 0 || branches?.includes(0))).toEqual([]);
}, 240_000);
