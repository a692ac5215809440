import { readFileSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import type { Diagnostic } from '../../../dsl/diagnostic.ts';
import { decodeText } from '../../../dsl/text/decode.ts';
import type { Files } from '../../../dsl/text/file-kinds.ts';

/** A diagnostic whose `file` can be opened from the current folder, with the line that it is about. */
export interface Finding extends Diagnostic {
  readonly sourceLine: string | undefined;
}

export function findingsOf(diagnostics: readonly Diagnostic[], directory: string, files: Files = {}): Finding[] {
  const linesByFile = new Map<string, string[]>();
  return diagnostics.map((diagnostic) => {
    const { file, line, code } = diagnostic;
    const path = resolve(directory, file);
    const lines =
      linesByFile.get(file) ?? (code === 'unreadable-file' ? [] : (files[file] ?? readText(path)).split(/\r\n?|\n/));
    linesByFile.set(file, lines);
    return { ...diagnostic, file: displayPath(path), sourceLine: lines[line - 1] };
  });
}

/** Relative to the current folder if it lies below it. */
export function displayPath(path: string): string {
  const short = relative('.', path);
  return (short.startsWith('..') ? resolve(path) : short || '.').replaceAll(sep, '/');
}

function readText(path: string): string {
  try {
    return decodeText(readFileSync(path));
  } catch {
    return '';
  }
}
