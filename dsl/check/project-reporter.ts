import type { Diagnostic } from '../diagnostic.ts';
import { Reporter } from '../syntax/reporter.ts';
import type { Range, Source } from '../syntax/source.ts';

/** Collects the diagnostics that come from looking at several files together. */
export class ProjectReporter {
  constructor(readonly diagnostics: Diagnostic[]) {}

  in(source: Source): Reporter {
    return new Reporter(source, this.diagnostics);
  }

  /** For a message that points at a second place. */
  placeOf(source: Source, { start }: Range): string {
    return `${source.file}:${source.lineAt(start)}`;
  }
}
