import { isRecord } from '../text/schema-walk.ts';
import { YamlFile } from '../text/yaml-file.ts';
import { addressColumnOf, countLines, ListReader, type ListResult, locateCell } from './list-reader.ts';

const TEXT = { type: 'string' };
const ROW = { type: ['string', 'object'], additionalProperties: TEXT };
const ALL_AS_TEXT = { type: ['array', 'object'], items: ROW, additionalProperties: ROW };

const PLAIN_ROW = /^(?:- +(?:([+\d][\d ()-]*)|"([+\d *#()-]+)"|'([+\d *#()-]+)')(?: +#.*| *)| *(?:#.*)?|---)$/;

/** A sequence of addresses, a sequence of rows with an `address`, or a mapping from address to further columns. */
export function readYamlList(file: string, source: string): ListResult {
  const text = source.replace(/\r\n?/g, '\n');
  return readPlainSequence(file, text) ?? readAnyForm(file, text);
}

/** Very long lists are bare numbers, one a line: the YAML parser would need gigabytes for a million of them. */
function readPlainSequence(file: string, text: string): ListResult | undefined {
  const reader = new ListReader(countLines(text), text.length);
  const indent = /^ *(?=- )/m.exec(text)?.[0] ?? '';
  for (let start = 0; start < text.length && !reader.hasGivenUp; ) {
    const end = text.indexOf('\n', start) + 1 || text.length + 1;
    const row = PLAIN_ROW.exec(text.slice(text.startsWith(indent, start) ? start + indent.length : start, end - 1));
    if (!row) return undefined;
    const cell = row[1] ?? row[2] ?? row[3];
    if (cell) reader.add(cell, [], () => locateCell(file, text, start, cell));
    start = end;
  }
  return reader.finish([]);
}

function readAnyForm(file: string, text: string): ListResult {
  const yaml = new YamlFile(file, text);
  const content = yaml.value(ALL_AS_TEXT) ?? [];
  const rows = typeof content === 'object' ? Object.entries(content) : [];
  if (typeof content !== 'object') yaml.error([], 'invalid-list', 'a list has one address a line, each after "- "');

  const reader = new ListReader(rows.length, text.length);
  const columnNames: string[] = [];
  for (const [key, row] of rows) {
    const { address, header, columns } = splitRow(row, Array.isArray(content) ? undefined : key);
    const locate = () => yaml.locate(header ? [key, header] : [key], !Array.isArray(content));
    if (
      typeof address !== 'string' ||
      !columns ||
      Object.values(columns).some((cell) => cell && typeof cell !== 'string')
    ) {
      reader.error(locate(), 'invalid-list', 'a row is an address, or has "address" and further columns of text');
    } else {
      columnNames.push(...Object.keys(columns).filter((name) => !columnNames.includes(name)));
      reader.setAddressHeader(header ?? '');
      reader.add(
        address,
        columnNames.map((name) => String(columns[name] ?? '')),
        locate,
      );
    }
    if (reader.hasGivenUp) break;
  }
  const { table, diagnostics } = reader.finish(columnNames);
  return { table, diagnostics: [...yaml.diagnostics, ...diagnostics] };
}

function splitRow(
  row: unknown,
  key: string | undefined,
): { address: unknown; header?: string; columns?: Record<string, unknown> } {
  if (key !== undefined) return { address: key, columns: isRecord(row) ? row : undefined };
  if (!isRecord(row)) return { address: row, columns: {} };
  const header = Object.keys(row)[addressColumnOf(Object.keys(row))] ?? 'address';
  const { [header]: address, ...columns } = row;
  return { address, header, columns };
}
