import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TableList } from '../../../dsl/lists/address-list.ts';
import { readLists } from '../../../dsl/lists/read-lists.ts';

function read(text, file = 'lists/a.csv', mode = 'prefix') {
  const { table, diagnostics } = readLists({ [file]: text }).get(file);
  const faults = diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`);
  return { list: new TableList(table, mode), faults };
}

test.each([
  ['plain', '447700900123\n02079460001\n'],
  ['a header', 'number\n447700900123\n02079460001'],
  ['an unusual header', 'Rufnummer\r\n447700900123\r\n02079460001\r\n'],
  [
    'a title, empty rows and semicolons',
    'Barred, as of 2024;\n;\nnumber;rate\n+44 7700 900123;0,5\n;\n020 7946 0001;1,5\n',
  ],
  ['a title with a date', 'Export,2024-01-31\nTel,Note\n447700900123,a\n02079460001,b\n'],
  ['a sep= line', 'sep=|\n447700900123|a\n02079460001|b\n'],
  ['tabs and old Mac line ends', '447700900123\ta, b\r02079460001\tc\r'],
  ['the address in a later column', 'id,name,MSISDN\n1,a,447700900123\n2,b,02079460001\n'],
  ['an empty first column', ',447700900123\n,02079460001\n'],
  ['cells kept as text', '="447700900123"\n\'02079460001\n'],
  ['punctuation', '"+44 (0)7700-900123"\n(020)\u00a07946.0001\u200e\n'],
  ['thousands', '"447,700,900,123"\n02079460001\n'],
  ['tel URIs and comments', '# barred\ntel:+447700900123\n// and "more\n02079460001\n'],
  ['a repeated header and a repeated row', 'number\n447700900123\nnumber\n02079460001\n447700900123\n'],
])('a list with %s is the same list', (_name, text) => {
  const { list, faults } = read(text);
  expect(faults).toEqual([]);
  expect(list.size).toBe(2);
  expect(['447700900123', '02079460001'].map((address) => list.match(address)?.address)).toEqual([
    '447700900123',
    '02079460001',
  ]);
});

test.each([
  '- +447700900123\n- 02079460001 # London\n',
  '# barred\n  - "+44 7700 900123"\n  - \'02079460001\'\n',
  '[+447700900123, 02079460001]',
  '- address: +447700900123\n- { address: 02079460001, note: x }',
  '+447700900123: { note: x }\n02079460001: {}',
])('a YAML list keeps its digits: %j', (text) => {
  const { list, faults } = read(text, 'lists/a.yaml', 'exact');
  expect([faults, list.size, list.has('447700900123'), list.has('02079460001')]).toEqual([[], 2, true, true]);
});

test.each([
  ['lists/a.csv', 'number,note\n4477,"two\nlines"\n4.47701E+11,x\n', '4:1: 4.47701E+11'],
  ['lists/a.csv', 'Name;Number\nx;4,47701E+11\n', '2:3: 4,47701E+11'],
  ['lists/a.csv', '4,47701E+11\n', '1:1: 4,47701E+11'],
  ['lists/a.yaml', '- 4477\n- 4.47701E+11\n', '2:3: 4.47701E+11'],
])('scientific notation is refused with its row and the cause: %s %j', (file, text, start) => {
  expect(read(text, file).faults).toEqual([
    expect.stringContaining(`${start} is a number that a spreadsheet put in scientific notation`),
  ]);
});

test.each([
  ['4477\n44770O9\n', '2:1: "44770O9" is not a number, a URI or a domain'],
  ['44770O9\n4477\n', '1:1: "44770O9" is not a number, a URI or a domain'],
  ['4477,a\n,b\n', '2:1: this row has no address'],
  ['4477\n447700900123.0\n', '2:1: 447700900123.0 was saved as a decimal number; format the column as text'],
  ['4477,a\n4478,"b\n4479,c\n', '2:6: a quoted cell in this row does not end with a quote'],
  ['number,to\n4477,a\n+4477,b\n', '3:1: 4477 is in the list already, with other values; the first row counts'],
])('a bad row is named: %j', (text, expected) => {
  expect(read(text).faults).toEqual([expected]);
});

test('a file of rubbish gives a bounded number of errors', () => {
  const { faults } = read(`4477\n${'rubbish\n'.repeat(5000)}`);
  expect(faults).toHaveLength(20);
  expect(faults.at(-1)).toContain('the rows after this one were not read');
});

test('the longest entry gives its columns', () => {
  const { list } = read('Prefix,Route,NOTE\n44,a\n4477,b,"x, é"\n');
  expect(list.match('+44770')).toEqual({ address: '4477', columns: { route: 'b', note: 'x, é' } });
  expect(list.match('4420')).toEqual({ address: '44', columns: { route: 'a', note: '' } });
  expect(list.match('4')).toBeUndefined();
});

test('service codes, URIs, domains and, under the header "sender", names are addresses', () => {
  const addresses = ['#31#', '*100#', 'sip:a@example.com', 'ims.example.org', '192.0.2.1'];
  const { list } = read(addresses.join('\n'), 'lists/a.csv', 'exact');
  expect(addresses.filter((address) => list.has(address))).toEqual(addresses);
  expect(read('sender\nMy Bank\n+4477\n').list).toMatchObject({ size: 2 });
});

test('every mode agrees with a plain search', () => {
  const digits = fc.stringMatching(/^[0-2]{1,6}$/);
  const fits = { exact: (a, b) => a === b, prefix: (a, b) => a.startsWith(b), suffix: (a, b) => a.endsWith(b) };
  const property = fc.property(
    fc.array(digits, { maxLength: 60 }),
    digits,
    fc.constantFrom(...Object.keys(fits)),
    (entries, address, mode) => {
      const [longest] = entries.filter((entry) => fits[mode](address, entry)).sort((a, b) => b.length - a.length);
      expect(read(entries.join('\n'), 'lists/a.csv', mode).list.match(address)?.address).toBe(longest);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('no text makes a reader throw', () => {
  const text = fc
    .array(fc.constantFrom(...'44\n\r,;"\'- :#[]{}&*+.E\té', 'number', '- '), { maxLength: 40 })
    .map((parts) => parts.join(''));
  const property = fc.property(
    text,
    fc.constantFrom('lists/a.csv', 'lists/a.yaml'),
    (content, file) => read(content, file).list.size >= 0,
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([
  ['lists/a.csv', ''],
  ['lists/a.yaml', '- '],
])('%s holds a million entries', (file, lead) => {
  const { list, faults } = read(Array.from({ length: 1e6 }, (_, n) => `${lead}${999e9 + n * 7}`).join('\n'), file);
  expect([faults, list.size, list.has('999006999993'), list.has('999006999994')]).toEqual([[], 1e6, true, false]);
});
