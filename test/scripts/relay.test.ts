import { openProject } from 'signalbox/testing';
import { expect, test } from 'vitest';
import { loadProject } from '../../runtime/project/load-project.ts';
import { expectAllPassed } from '../support/script-tests.ts';

const { files, diagnostics } = await loadProject('scripts/relay');
const lines = files['relay.featurescript'].split('\n');
const runLines = lines.flatMap((line, index) => (/^\s*run/.test(line) ? [[line.trim(), index]] : []));

test('it has no warnings, and its tests cover every statement and branch', async () => {
  const run = await (await openProject('scripts/relay')).runTests();
  expect(diagnostics).toEqual([]);
  expectAllPassed(run);
  expect(run.coverage.length).toBeGreaterThan(runLines.length);
  expect(run.coverage.filter(({ hits, branches }) => hits === 0 || branches?.includes(0))).toEqual([]);
});

test.each(runLines)('a test fails without %s', async (_line, index) => {
  const project = await openProject({
    files: { ...files, 'relay.featurescript': lines.toSpliced(index, 1).join('\n') },
  });
  const { results } = await project.runTests();
  expect(results.some(({ failure }) => failure)).toBe(true);
});
