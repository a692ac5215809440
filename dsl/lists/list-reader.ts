import type { Diagnostic } from '../diagnostic.ts';
import type { Location } from '../program.ts';
import { parseAddress, parseAddressOrName } from './address.ts';
import { type ListTable, ListTableBuilder } from './list-table.ts';

export const MAX_LIST_ENTRIES = 2_000_000;
const MAX_REPORTED_ROWS = 20;

const ADDRESS_HEADER =
  /^(?:(?:phone|telephone|called|calling)[ _-]?)?(?:address|number|prefix|suffix|msisdn|imsi|phone)(?:e?s)?$/i;
const NAME_HEADER = /^(?:sender|text)s?$/i;

export interface ListResult {
  readonly table: ListTable;
  readonly diagnostics: readonly Diagnostic[];
}

/** Which of these headers says that it is over the addresses, or -1. */
export function addressColumnOf(headers: readonly string[]): number {
  const index = headers.findIndex((header) => ADDRESS_HEADER.test(header));
  return index >= 0 ? index : headers.findIndex((header) => NAME_HEADER.test(header));
}

/** Takes the rows of one list, whatever its file format. */
export class ListReader {
  /** Set once further rows are pointless. */
  hasGivenUp = false;
  private readonly diagnostics: Diagnostic[] = [];
  private readonly builder: ListTableBuilder;
  private parse = parseAddress;
  private errors = 0;
  private warnings = 0;

  constructor(maxRows: number, maxCharacters: number) {
    this.builder = new ListTableBuilder(Math.min(maxRows, MAX_LIST_ENTRIES), maxCharacters);
  }

  setAddressHeader(header: string): void {
    this.parse = NAME_HEADER.test(header) ? parseAddressOrName : parseAddress;
  }

  add(cell: string, furtherCells: readonly string[], locate: () => Location): void {
    const address = this.parse(cell);
    if (typeof address !== 'string') this.error(locate(), 'invalid-address', address.problem);
    else if (this.builder.size === MAX_LIST_ENTRIES)
      this.giveUp(locate(), `a list may have at most ${MAX_LIST_ENTRIES} entries`);
    else if (!this.builder.add(address, furtherCells) && this.warnings++ < MAX_REPORTED_ROWS) {
      const message = `${address} is in the list already, with other values; the first row counts`;
      this.diagnostics.push({ ...locate(), severity: 'warning', code: 'duplicate-address', message });
    }
  }

  error(location: Location, code: string, message: string): void {
    this.hasGivenUp ||= ++this.errors === MAX_REPORTED_ROWS;
    const ending = this.errors === MAX_REPORTED_ROWS ? '; the rows after this one were not read' : '';
    this.diagnostics.push({ ...location, severity: 'error', code, message: message + ending });
  }

  giveUp(location: Location, message: string): void {
    this.error(location, 'too-large', message);
    this.hasGivenUp = true;
  }

  /** Features ask for a column in lower case, however its header was typed. */
  finish(columnNames: readonly string[]): ListResult {
    const table = this.builder.build(columnNames.map((name) => name.toLowerCase()));
    return { table, diagnostics: this.diagnostics };
  }
}

export function countLines(text: string, end = text.length): number {
  let lines = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

/** Where `cell` stands in the row that starts at `rowStart`. Rows are located only when they have a fault. */
export function locateCell(file: string, text: string, rowStart: number, cell: string): Location {
  const line = countLines(text, rowStart);
  const lineEnd = text.indexOf('\n', rowStart);
  const shown = cell.trim();
  const column = Math.max(text.slice(rowStart, lineEnd < 0 ? undefined : lineEnd).indexOf(shown), 0) + 1;
  return { file, line, column, endLine: line, endColumn: column + Math.max(shown.length, 1) };
}
