import type { Location } from '../../dsl/program.ts';
import { type Paint, printable } from '../cli/colour.ts';
import { plural } from '../cli/command.ts';
import { drawLadder, rungOf } from '../tracing/ladder.ts';
import { notesOf } from '../tracing/trace-text.ts';
import type { TestFailure, TestResult, TestRun } from './results.ts';

type Seen = Pick<TestResult, 'messages' | 'traces'>;

const unpainted: Paint = (_colour, text) => text;

/** How many of a session's last steps a failure shows. */
const SHOWN_STEPS = 40;

export interface ReportOptions {
  /** The path of a project file, as the reader should see it. */
  pathOf(file: string): string;
  readonly paint?: Paint;
  /** Name every test, and draw the ladders of those that pass. */
  readonly verbose?: boolean | undefined;
}

export function textReport({ problems, results }: TestRun, options: ReportOptions): string[] {
  const { pathOf, paint = unpainted, verbose } = options;
  const lines: string[] = [];
  for (const [file, its] of byFile(results)) {
    const failed = its.filter(({ failure }) => failure).length;
    const mark = failed > 0 ? paint('red', '✗') : paint('green', '✓');
    lines.push(
      `${mark} ${pathOf(file)} ${paint('dim', `(${plural(its.length, 'test')}${failed > 0 ? `, ${failed} failed` : ''})`)}`,
    );
    if (!verbose) continue;
    for (const result of its.filter(({ failure }) => !failure)) {
      lines.push('', `  ${paint('green', '✓')} ${result.name}`, ...indent(story(result)));
    }
  }
  for (const result of results.filter(({ failure }) => failure)) {
    lines.push('', paint('red', `✗ ${result.name}`), ...indent(placedFailureLines(result, options)));
  }
  if (problems.length > 0) lines.push('');
  for (const { location, message } of problems)
    lines.push(`${placeOf(location, options)}: ${paint('red', 'error')}: ${message}`);
  const failed = results.filter(({ failure }) => failure).length;
  const totals = [
    failed > 0 && paint('red', `${failed} failed`),
    `${results.length - failed} passed`,
    problems.length > 0 && paint('red', `${plural(problems.length, 'error')} in test files`),
  ];
  const durationMs = results.reduce((sum, result) => sum + result.durationMs, 0);
  return [...lines, '', `${totals.filter(Boolean).join(', ')} in ${Math.round(durationMs)} ms`];
}

/** The failure of a test, at its place. */
export function placedFailureLines(result: TestResult, options: ReportOptions): string[] {
  const { failure } = result;
  if (!failure) return [];
  const message = `${placeOf(failure.location, options)}: ${failure.message}`;
  return failureLines({ ...failure, message }, result, options.paint);
}

export function failureLines(failure: Omit<TestFailure, 'location'>, seen: Seen, paint = unpainted): string[] {
  const differences = failure.differences.flatMap(({ path, expected, actual }) => [
    ...(path ? [`  ${path}`] : []),
    `    expected  ${paint('green', printable(expected))}`,
    `    actual    ${paint('red', printable(actual))}`,
  ]);
  return [failure.message, ...differences, ...story(seen)];
}

/** The ladder, and what the scripts did in each session. */
function story({ messages, traces }: Seen): string[] {
  const sessions = traces.flatMap(({ title, steps }, index) => {
    const notes = steps.flatMap(notesOf).map(printable);
    const shown =
      notes.length > SHOWN_STEPS
        ? [`… ${notes.length - SHOWN_STEPS} earlier lines`, ...notes.slice(-SHOWN_STEPS)]
        : notes;
    return ['', printable(`session ${index + 1}: ${title}`), ...indent(shown)];
  });
  return [...(messages.length > 0 ? ['', ...drawLadder(messages.map(rungOf))] : []), ...sessions];
}

export function byFile(results: readonly TestResult[]): [string, TestResult[]][] {
  const files = new Set(results.map(({ location }) => location.file));
  return [...files].map((file) => [file, results.filter(({ location }) => location.file === file)]);
}

export function placeOf({ file, line, column }: Location, { pathOf }: ReportOptions): string {
  return `${pathOf(file)}:${line}:${column}`;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}
