import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { kindOf } from '../../../dsl/text/file-kinds.ts';
import { UserError } from '../../host/errors.ts';
import { findProject } from '../../project/find-project.ts';
import { percentOf, sharesOf } from '../../testing/coverage.ts';
import { coverageTable, lcov } from '../../testing/coverage-report.ts';
import { testFileSchema } from '../../testing/file-schema.ts';
import { junitReport } from '../../testing/junit.ts';
import { textReport } from '../../testing/report.ts';
import type { TestRun } from '../../testing/results.ts';
import { runTests } from '../../testing/run-tests.ts';
import { painterFor } from '../colour.ts';
import { ExitStatus, print, printJson, UsageError } from '../command.ts';
import { loadOrReport } from '../load.ts';

interface Options {
  readonly reporter: 'text' | 'junit';
  readonly filter?: string;
  readonly coverage?: boolean;
  readonly lcov?: string;
  readonly minCoverage?: string;
  readonly verbose?: boolean;
  readonly watch?: boolean;
  readonly schema?: boolean;
}

export async function run([target = '.']: string[], options: Options): Promise<number> {
  if (options.schema) {
    printJson(testFileSchema());
    return ExitStatus.Fine;
  }
  const minimum = Number(options.minCoverage ?? 0);
  if (!(minimum >= 0 && minimum <= 100)) throw new UsageError('--min-coverage takes a percentage from 0 to 100');
  const directory = findProject(target) ?? target;
  if (!options.watch) return runOnce(directory, target, options);
  const { onEachChange } = await import('../../testing/watch.ts');
  await onEachChange(directory, async () => {
    if (process.stdout.isTTY) console.clear();
    await runOnce(directory, target, options).catch((error) => {
      if (!(error instanceof UserError)) throw error;
      process.stderr.write(`${error.message}\n`);
    });
    process.stderr.write('Watching for changes. Ctrl-C ends.\n');
  });
  return ExitStatus.Fine;
}

async function runOnce(directory: string, target: string, options: Options): Promise<number> {
  const project = await loadOrReport(directory);
  if (!project) return ExitStatus.Failed;
  const within = relative(project.directory, resolve(target)).replaceAll(sep, '/');
  const files = Object.keys(project.files).filter(
    (file) => kindOf(file) === 'test' && (within === '' || `${file}/`.startsWith(`${within}/`)),
  );
  const outcome = await runTests(project, { files, filter: options.filter, traces: options.verbose });
  if (outcome.results.length + outcome.problems.length === 0) {
    const named = options.filter && files.length > 0;
    throw new UserError(
      named ? `no test has "${options.filter}" in its name` : `there are no tests (*.test.yaml) in ${target}`,
    );
  }
  const pathOf = (file: string) => {
    const path = relative('.', join(project.directory, file));
    return path.startsWith('..') ? join(project.directory, file) : path;
  };
  const report = options.reporter === 'junit' ? junitReport : textReport;
  print(report(outcome, { pathOf, paint: painterFor(process.stdout), verbose: options.verbose }).join('\n'));
  const isCovered = await reportCoverage(outcome, options, pathOf);
  const passed = outcome.problems.length === 0 && outcome.results.every(({ failure }) => !failure);
  return passed && isCovered ? ExitStatus.Fine : ExitStatus.Failed;
}

async function reportCoverage({ coverage }: TestRun, options: Options, pathOf: (file: string) => string) {
  if (options.coverage || options.minCoverage !== undefined) {
    // Standard output is the XML's alone.
    const stream = options.reporter === 'junit' ? process.stderr : process.stdout;
    stream.write(`\n${coverageTable(coverage).join('\n')}\n`);
  }
  if (options.lcov) {
    await mkdir(dirname(options.lcov), { recursive: true });
    await writeFile(options.lcov, lcov(coverage, pathOf));
  }
  const minimum = Number(options.minCoverage ?? 0);
  const short = Object.entries(sharesOf(coverage)).filter(([, share]) => percentOf(share) < minimum);
  for (const [what, share] of short)
    process.stderr.write(`${percentOf(share)}% of ${what} are covered; the minimum is ${minimum}%\n`);
  return short.length === 0;
}
