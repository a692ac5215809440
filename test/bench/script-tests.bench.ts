import { readdirSync } from 'node:fs';
import { openProject } from '../../dist/testing.js';

const ROUNDS = 3;

/** Each round reads, checks and runs all of a project's test files, with coverage. */
async function testsPerSecond(folder: string) {
  const project = await openProject(folder);
  let best = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    let count = 0;
    while (performance.now() - start < 1000) {
      const { results, problems } = await project.runTests();
      if (problems.length > 0 || results.some(({ failure }) => failure)) throw new Error(`the tests of ${folder} fail`);
      count += results.length;
    }
    best = Math.max(best, (count * 1000) / (performance.now() - start));
  }
  return best;
}

export default async () => {
  const figures = [];
  for (const name of readdirSync('scripts')) {
    const value = await testsPerSecond(`scripts/${name}`);
    figures.push({ name: `script tests, ${name}`, value, unit: 'tests/s', target: 'at least 200' });
  }
  return figures;
};
