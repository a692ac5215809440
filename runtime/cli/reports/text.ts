import { type Paint, printable } from '../colour.ts';
import { plural } from '../command.ts';
import type { Finding } from './report.ts';

const MAX_SHOWN_CHARACTERS = 160;

export function textReport(findings: readonly Finding[], paint: Paint): string {
  return findings.map((finding) => `${heading(finding, paint)}\n${excerpt(finding, paint)}`).join('\n');
}

export function tally(findings: readonly Pick<Finding, 'severity'>[]): string {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  return `${plural(errors, 'error')}, ${plural(findings.length - errors, 'warning')}`;
}

function colourOf({ severity }: Finding): 'red' | 'yellow' {
  return severity === 'error' ? 'red' : 'yellow';
}

function heading(finding: Finding, paint: Paint): string {
  const { file, line, column, severity, message, code } = finding;
  const place = paint('bold', `${printable(file)}:${line}:${column}:`);
  return `${place} ${paint(colourOf(finding), `${severity}:`)} ${printable(message)} ${paint('dim', `[${code}]`)}`;
}

function excerpt(finding: Finding, paint: Paint): string {
  const { sourceLine, line, column, endLine, endColumn } = finding;
  if (!sourceLine) return '';
  const from = sourceLine.length > MAX_SHOWN_CHARACTERS ? Math.max(column - 1 - MAX_SHOWN_CHARACTERS / 2, 0) : 0;
  const shown = printable(sourceLine.slice(from, from + MAX_SHOWN_CHARACTERS));
  const start = column - 1 - from;
  const end = endLine > line ? shown.length : Math.min(endColumn - 1 - from, shown.length);
  // Tabs stay, so that the caret lines up however wide they are.
  const indent = shown.slice(0, start).replace(/[^\t]/gu, ' ');
  const gutter = (label: string) => paint('dim', `${label.padStart(String(line).length + 2)} |`);
  return `${gutter(String(line))} ${shown}\n${gutter('')} ${indent}${paint(colourOf(finding), '^'.repeat(Math.max(end - start, 1)))}\n`;
}
