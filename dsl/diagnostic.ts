import type { Location } from './program.ts';

export type Severity = 'error' | 'warning';

/** Replaces a range; an empty range inserts. */
export interface TextEdit {
  readonly location: Location;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

/** One mistake in a project file. */
export interface Diagnostic extends Location {
  readonly severity: Severity;
  /** Stable and in kebab-case, such as `unknown-feature`. */
  readonly code: string;
  /** One line, starting in lower case, without a full stop. */
  readonly message: string;
  readonly fixes?: readonly Fix[];
}

export function diagnosticAt(
  location: Location,
  severity: Severity,
  code: string,
  message: string,
  fixes: readonly Fix[] = [],
): Diagnostic {
  const { file, line, column, endLine, endColumn } = location;
  const diagnostic = { file, line, column, endLine, endColumn, severity, code, message };
  return fixes.length > 0 ? { ...diagnostic, fixes } : diagnostic;
}

export function replacement(location: Location, text: string, title = `Change to ${text}`): Fix {
  return { title, edits: [{ location: locationOf(location), text }] };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** Orders by file, then by position. */
export function compareLocations(a: Location, b: Location): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}

function locationOf({ file, line, column, endLine, endColumn }: Location): Location {
  return { file, line, column, endLine, endColumn };
}
