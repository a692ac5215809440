import { openProject } from 'signalbox/testing';
import { expect } from 'vitest';
import { textReport } from '../../runtime/testing/report.ts';

export const PHONES = `
defaults:
  peers:
    alice: { number: +447700900001 }
    bob: { number: +447700900002 }
`;

/** Runs one test file, whose defaults are two phones, against a project of these files. */
export async function runYaml(tests: string, files = {}, options = {}) {
  const project = await openProject({ files: { 'defaults.test.yaml': PHONES, 'a.test.yaml': tests, ...files } });
  return project.runTests(options);
}

export function expectAllPassed(run) {
  const passed = run.results.length > 0 && run.problems.length === 0 && run.results.every(({ failure }) => !failure);
  expect(passed, textReport(run, { pathOf: (file) => file }).join('\n')).toBe(true);
}
