import { type Diagnostic, diagnosticAt, type Fix, replacement } from '../diagnostic.ts';
import type { Range, Source } from './source.ts';

/** Collects the diagnostics of one file. */
export class Reporter {
  constructor(
    readonly source: Source,
    readonly diagnostics: Diagnostic[] = [],
  ) {}

  error(range: Range, code: string, message: string, ...fixes: Fix[]): undefined {
    this.diagnostics.push(diagnosticAt(this.source.locate(range), 'error', code, message, fixes));
  }

  warning(range: Range, code: string, message: string, ...fixes: Fix[]): undefined {
    this.diagnostics.push(diagnosticAt(this.source.locate(range), 'warning', code, message, fixes));
  }

  replace(range: Range, text: string, title?: string): Fix {
    return replacement(this.source.locate(range), text, title);
  }

  insert(offset: number, text: string, title: string): Fix {
    return this.replace({ start: offset, end: offset }, text, title);
  }
}
