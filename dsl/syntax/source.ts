import type { Location } from '../program.ts';

/** Offsets in a file's text; `end` is just past the last character. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A file's text, or its lines from `firstLine` on, with the means to turn offsets into lines and columns. */
export class Source {
  private starts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
    readonly firstLine = 1,
  ) {}

  movedTo(line: number): Source {
    const moved = new Source(this.file, this.text, line);
    moved.starts = this.starts;
    return moved;
  }

  slice({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  locate({ start, end }: Range): Location {
    const line = this.lineAt(start);
    const endLine = this.lineAt(end);
    const column = Math.max(start - this.startOfLine(line), 0) + 1;
    return { file: this.file, line, column, endLine, endColumn: Math.max(end - this.startOfLine(endLine), 0) + 1 };
  }

  /** Counts from 1. */
  lineAt(offset: number): number {
    const starts = this.lineStarts;
    let low = 1;
    let high = starts.length;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle - 1] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return this.firstLine + low - 1;
  }

  startOfLine(line: number): number {
    return this.lineStarts[line - this.firstLine] ?? this.text.length;
  }

  /** The width of the white space that starts the line of `offset`, and whether only that comes before `offset`. */
  indentationAt(offset: number): { readonly width: number; readonly startsLine: boolean } {
    const start = this.startOfLine(this.lineAt(offset));
    let end = start;
    let width = 0;
    for (; end < offset && /\s/.test(this.text.charAt(end)); end++) width += this.text[end] === '\t' ? 4 : 1;
    return { width, startsLine: end === offset };
  }

  private get lineStarts(): readonly number[] {
    if (!this.starts) {
      // A byte order mark takes no column.
      this.starts = [this.firstLine === 1 && this.text.startsWith('\uFEFF') ? 1 : 0];
      const lineBreak = /\r\n?|\n/g;
      while (lineBreak.test(this.text)) this.starts.push(lineBreak.lastIndex);
    }
    return this.starts;
  }
}
