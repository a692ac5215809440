import { byFile, placedFailureLines, placeOf, type ReportOptions } from './report.ts';
import type { TestResult, TestRun } from './results.ts';

export function junitReport({ problems, results }: TestRun, { pathOf }: ReportOptions): string[] {
  const totals = (its: readonly TestResult[], errors = 0) => ({
    tests: its.length + errors,
    failures: its.filter(({ failure }) => failure).length,
    errors,
    time: seconds(its.reduce((sum, { durationMs }) => sum + durationMs, 0)),
  });
  const testCase = (result: TestResult) => {
    const { name, location, durationMs, failure } = result;
    const file = pathOf(location.file);
    const text = escapeXml(placedFailureLines(result, { pathOf }).join('\n'));
    const body = failure ? [`<failure${attributes({ message: failure.message })}>${text}</failure>`] : [];
    return element('testcase', { name, classname: file, file, line: location.line, time: seconds(durationMs) }, body);
  };
  const suites = byFile(results).flatMap(([file, its]) =>
    element('testsuite', { name: pathOf(file), ...totals(its) }, its.flatMap(testCase)),
  );
  const errors = problems.flatMap(({ location, message }) => {
    const about = { name: placeOf(location, { pathOf }), classname: pathOf(location.file) };
    return element('testcase', about, element('error', { message }, []));
  });
  if (errors.length > 0)
    suites.push(...element('testsuite', { name: 'test files', ...totals([], problems.length) }, errors));
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...element('testsuites', totals(results, problems.length), suites)];
}

function element(name: string, values: Record<string, string | number>, children: readonly string[]): string[] {
  const opening = `<${name}${attributes(values)}`;
  return children.length === 0
    ? [`${opening}/>`]
    : [`${opening}>`, ...children.map((line) => `  ${line}`), `</${name}>`];
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeXml(String(value))}"`)
    .join('');
}

/** XML 1.0 has no way to write most control characters. */
function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[^\P{Cc}\n\t]/gu, '·');
}

function seconds(ms: number): string {
  return (ms / 1000).toFixed(3);
}
