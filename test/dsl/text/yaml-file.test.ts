import { expect, test } from 'vitest';
import { YamlFile } from '../../../dsl/text/yaml-file.ts';

const TEXT = { type: 'string' };
const SCHEMA = {
  type: 'object',
  properties: {
    mnc: TEXT,
    numbers: { type: 'array', items: TEXT },
    byCode: { type: 'object', additionalProperties: TEXT },
    timeoutMs: { type: 'integer', minimum: 1, default: 500 },
    enabled: { type: 'boolean' },
    either: { type: ['string', 'number'] },
    peer: {
      anyOf: [
        TEXT,
        {
          type: 'object',
          properties: { host: TEXT, port: { type: 'integer' } },
          required: ['host'],
          additionalProperties: false,
        },
      ],
    },
  },
  additionalProperties: false,
};

const read = (text) => new YamlFile('a.yaml', text).read(SCHEMA);
function faults(text) {
  const yaml = new YamlFile('a.yaml', text);
  expect(yaml.read(SCHEMA)).toBeUndefined();
  return yaml.diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`);
}

test('digits are kept as typed wherever the schema wants text', () => {
  expect(
    read('mnc: 01\nnumbers: [+447700900123, 007, 1.10, 0x1F, 1e3, 8944000000000000001, true]\nbyCode: {01: 02, 1: 2}'),
  ).toEqual({
    mnc: '01',
    numbers: ['+447700900123', '007', '1.10', '0x1F', '1e3', '8944000000000000001', 'true'],
    byCode: { '01': '02', 1: '2' },
    timeoutMs: 500,
  });
});

test('where text or a number will do, it is a number unless that would change its digits', () => {
  expect(['12', '012', '+12', '"12"'].map((text) => read(`either: ${text}`).either)).toEqual([12, '012', '+12', '12']);
});

test('numbers and booleans may be quoted, and an empty heading is an empty section', () => {
  expect(read('timeoutMs: "20"\nenabled: yes\nbyCode:\nnumbers:')).toEqual({
    timeoutMs: 20,
    enabled: true,
    byCode: {},
    numbers: [],
  });
  expect(read('# nothing yet\n')).toEqual({ timeoutMs: 500 });
});

test('aliases and merges keep digits too', () => {
  expect(read('mnc: &m 01\nnumbers: [*m]\nbyCode: {<<: {a: 01, b: 02}, b: 03}')).toMatchObject({
    numbers: ['01'],
    byCode: { a: '01', b: '03' },
  });
});

test.each([
  ['mnc: 1\ntimeoutMS: 5', '2:1: unknown property "timeoutMS"; did you mean "timeoutMs"?'],
  ['mnc: 1\r\ntimeoutMs: 0\r\n', '2:12: "timeoutMs" must be at least 1'],
  ['timeoutMs: soon', '1:12: "timeoutMs" must be a whole number, not text'],
  ['numbers:\n  - 1\n  - [2]', '3:5: item 2 of "numbers" must be text, not a list'],
  ['peer:\n  port: 1', '1:1: "peer" needs the property "host"'],
  ['peer:\n  hots: a', '2:3: unknown property "hots"; did you mean "host"?'],
  ['peer: [a]', '1:1: "peer" must be text or a mapping of names to values, not a list'],
  ['mnc: 1\nmnc: 2', '2:1: "mnc" is given twice'],
  ['byCode:\n\ta: 1', '2:1: YAML is indented with spaces, not tabs'],
  ['mnc: “01”', '1:6: these are curly quotes; use straight ones (")'],
  ['mnc: *31', '1:6: there is no anchor &31; put text that starts with * in quotes'],
  ['mnc: 1\n---\nmnc: 2', '2:1: a file holds one YAML document; remove this "---"'],
])('one mistake gives one located error: %j', (text, expected) => {
  expect(faults(text)).toEqual([expected]);
});

test('deep nesting, and aliases that multiply or loop, are refused', () => {
  const multiplying = Array.from(
    { length: 12 },
    (_, n) => `k${n}: &k${n} [${Array(9).fill(n ? `*k${n - 1}` : 'x')}]`,
  ).join('\n');
  expect(faults(multiplying)[0]).toContain('aliases may stand for at most');
  expect(faults('mnc: &a [*a]')[0]).toContain('nested at most 64 deep');
  expect(faults(`mnc: ${'['.repeat(20_000)}${']'.repeat(20_000)}`)[0]).toContain('nested');
});

test('__proto__ is a name like any other', () => {
  expect(Object.keys(read('byCode: {__proto__: a}').byCode)).toEqual(['__proto__']);
});
