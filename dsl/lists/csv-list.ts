import Papa from 'papaparse';
import { cleanCell, resemblesAddress } from './address.ts';
import { addressColumnOf, countLines, ListReader, type ListResult, locateCell } from './list-reader.ts';

/** In order of preference: where the comma is a decimal sign, it also occurs inside cells. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 50;
const SAMPLE_CHARACTERS = 64 * 1024;

interface Layout {
  /** Counted from zero, with the title, the header and empty rows before it. */
  readonly firstDataRow: number;
  readonly addressColumn: number;
  readonly headers: readonly string[];
}

export function readCsvList(file: string, source: string): ListResult {
  const text = source.replace(/\r\n?/g, '\n').replace(/^[ \t]*(?:#(?![\d*#]+(?:[,;\t|]|$))|\/\/).*$/gm, '');
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const delimiter = /^"?sep=(.)"?\n/.exec(sample)?.[1] ?? findDelimiter(sample);
  const { firstDataRow, addressColumn, headers } = findLayout(sampleRows(sample, delimiter));
  const named = headers.flatMap((header, index) => (header && index !== addressColumn ? [index] : []));
  const reader = new ListReader(countLines(text), text.length);
  reader.setAddressHeader(headers[addressColumn] ?? '');

  let row = 0;
  let rowStart = 0;
  let cell = '';
  const locate = () => locateCell(file, text, rowStart, cell);
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data: cells, errors, meta }, parser) {
      cell = cells[addressColumn] ?? '';
      // A decimal comma splits 4,47701E+11 in two.
      if (/^\d+E\+\d+$/i.test(cells[addressColumn + 1] ?? '')) cell += `,${cells[addressColumn + 1]}`;
      if (errors.length > 0) {
        cell = '"';
        reader.error(locate(), 'csv-syntax', 'a quoted cell in this row does not end with a quote');
      } else if (row >= firstDataRow && !isBlank(cells) && cell.trim() !== headers[addressColumn]) {
        reader.add(
          cell,
          named.map((index) => cleanCell(cells[index] ?? '')),
          locate,
        );
      }
      row++;
      rowStart = meta.cursor;
      if (reader.hasGivenUp) parser.abort();
    },
  });
  return reader.finish(named.map((index) => headers[index] as string));
}

function sampleRows(sample: string, delimiter: string): string[][] {
  return Papa.parse<string[]>(sample, { delimiter, newline: '\n', preview: SAMPLE_ROWS }).data;
}

function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => cell.trim() === '' || cell === '\x1a');
}

/** The delimiter that splits the most rows so that an address or its header stands in a cell of its own. */
function findDelimiter(sample: string): string {
  const scores = DELIMITERS.map(
    (delimiter) =>
      sampleRows(sample, delimiter).filter(
        (cells) => cells.length > 1 && (cells.some(resemblesAddress) || addressColumnOf(cells.map(cleanCell)) >= 0),
      ).length,
  );
  const best = Math.max(...scores);
  return best > 0 ? (DELIMITERS[scores.indexOf(best)] as string) : ',';
}

/** Rows above the first address are titles, and the last of them is the header. */
function findLayout(sample: readonly string[][]): Layout {
  const rows = sample.map((cells) => cells.map(cleanCell));
  const firstAddress = rows.findIndex((cells) => cells.some(resemblesAddress));
  const above = firstAddress < 0 ? rows : rows.slice(0, firstAddress);
  const headerRow = above.findLastIndex((cells) => addressColumnOf(cells) >= 0);
  const headers = rows[headerRow];
  if (headers) return { firstDataRow: headerRow + 1, addressColumn: addressColumnOf(headers), headers };

  const data = rows[firstAddress];
  // Without any address, one row can be a header; more must be reported.
  if (!data) return { firstDataRow: rows.findIndex((cells) => !isBlank(cells)) + 1, addressColumn: 0, headers: [] };
  return {
    firstDataRow: firstAddress,
    addressColumn: data.findIndex(resemblesAddress),
    headers: above.findLast((cells) => !isBlank(cells)) ?? [],
  };
}
