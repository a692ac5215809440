import { expect, test } from 'vitest';
import { parseSelectionKey } from '../../../dsl/selection-key.ts';
import { readConfiguration } from '../../../dsl/settings/configuration.ts';
import { createResolver } from '../../../dsl/settings/resolver.ts';

const object = (properties, required = []) => ({ type: 'object', properties, required, additionalProperties: false });
const text = (format?) => ({ type: 'string', format });
const CATALOGUE = {
  features: [{ name: 'Home', aliases: ['HomeNetwork'], settings: ['Home'] }],
  fields: [{ name: 'CalledNumber', type: 'string', summary: '' }],
  predicates: [],
  settings: [
    {
      name: 'Home',
      schema: object(
        {
          mnc: text(),
          codes: { type: 'array', items: text() },
          retry: {
            ...object({ times: { type: 'integer', default: 1 }, afterMs: { type: 'integer', default: 10 } }),
            default: {},
          },
        },
        ['mnc'],
      ),
    },
    {
      name: 'Names',
      schema: object({
        level: { type: 'integer', default: 3 },
        field: text('field-name'),
        value: { type: ['string', 'number', 'boolean'], format: 'field-value' },
        url: text('template'),
        list: text('list-name'),
        plan: text('plan-id'),
      }),
    },
  ],
};

function configure(files) {
  const { configuration, diagnostics } = readConfiguration(files, CATALOGUE);
  const resolve = createResolver(structuredClone(configuration), CATALOGUE);
  const faults = diagnostics.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`);
  return { configuration, faults, under: (key) => resolve(parseSelectionKey(key)) };
}

test('settings merge property by property, and the rightmost part of a key wins', () => {
  const { faults, under } = configure({
    'config/a.yaml':
      'settings:\n  "::map": {Home: {mnc: 03}}\n  "p:Rocket": {Home: {mnc: 02, codes: [3], retry: {times: 5}}}',
    'config/b.yaml': 'settings:\n  "::::": {HomeNetwork: {mnc: 01, codes: [1, 2], retry: {afterMs: 20}}}',
  });
  expect(faults).toEqual([]);
  expect(under('p::sipcall').settings[0]).toEqual({ mnc: '01', codes: ['1', '2'], retry: { times: 1, afterMs: 20 } });
  expect(under('p:Rocket:map').settings[0]).toEqual({ mnc: '03', codes: ['3'], retry: { times: 5, afterMs: 20 } });
});

test('equal settings are one frozen object, and a required value may be left to another key', () => {
  const { faults, under } = configure({
    'config/a.yaml': 'settings:\n  "": {Home: {codes: [1]}}\n  ":A": {Home: {mnc: 01}}\n  ":B": {Home: {mnc: 01}}',
  });
  expect(faults).toEqual([]);
  expect(under(':A').settings[0]).toBe(under(':B').settings[0]);
  expect(Object.isFrozen(under(':A').settings[0].codes)).toBe(true);
  expect(under(':C').settings).toEqual([undefined, { level: 3 }]);
});

test('a list applies to every key, unless a key binds its name to another file or mode', () => {
  const { configuration, under } = configure({
    'lists/premium.csv': '4490',
    'lists/rocket.yaml': '- 4491',
    'config/a.yaml': 'lists:\n  ":Rocket": {premium: {file: lists/rocket.yaml}}\n  "::map": {premium: {match: exact}}',
  });
  const matches = (key) => ['4490', '44901', '4491', '44911'].filter((address) => under(key).lists[0].has(address));
  expect(configuration.lists.map(({ name }) => name)).toEqual(['premium', 'rocket']);
  expect([matches(''), matches(':Rocket'), matches(':Rocket:map')]).toEqual([
    ['4490', '44901'],
    ['4491', '44911'],
    ['4491'],
  ]);
});

test('formats tie settings to fields, lists and plans', () => {
  const { configuration, faults, under } = configure({
    'lists/vip.csv': '44',
    'config/a.yaml':
      'fields: {Zone: {type: string}}\nsettings:\n  "": {Names: {field: zone, value: 44, url: "/{CalledNumber}", list: vip, plan: Gold}}',
  });
  expect(faults).toEqual([]);
  expect(configuration.uses.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    'writes Zone',
    'reads CalledNumber',
    'list vip',
    'plan Gold',
  ]);
  expect(under('').settings[1].value).toBe('44');
});

test.each([
  ['settings:\n  "":\n    Hone: {}', '3:5: no feature or shared settings are called Hone; did you mean "Home"?'],
  ['settings:\n  "":\n    Home: {codes: []}', '3:5: Home needs the property "mnc"'],
  ['settings:\n  "":\n    Home: {mcn: 1}', '3:12: unknown property "mcn"; did you mean "mnc"?'],
  [
    'settings:\n  "":\n    Names: {level: x}\n  ":A":\n    Names: {plan: B}',
    '3:20: "level" must be a whole number, not text',
  ],
  ['settings:\n  Home:\n    mnc: 01', '2:3: Home belongs under a selection key; "::::" matches every session'],
  [
    'settings:\n  "::::::": {}',
    '2:3: a selection key has at most five parts: platform:network:sessionType:planId:subscription',
  ],
  [
    'settings:\n  "": {Names: {level: 1}}\n  "::": {Names: {level: 2}}',
    '3:18: Names.level is already set for this key, at config/a.yaml:2',
  ],
  [
    'settings:\n  "": {Names: {url: "{CaledNumber}"}}',
    '2:21: there is no field CaledNumber; did you mean "CalledNumber"?',
  ],
  ['settings:\n  "": {Names: {list: vip}}', '2:22: there is no list "vip"'],
  [
    'fields: {Tier: {type: enum, values: [GOLD]}}\nsettings:\n  "": {Names: {field: Tier, value: TIN}}',
    '3:36: the field Tier takes one of GOLD, not "TIN"',
  ],
  [
    'fields: {callednumber: {type: string}}',
    '1:10: the field callednumber is already declared by the gateway or a plugin',
  ],
  ['fields: {Tier: {type: enum}}', '1:10: the enum Tier needs "values"'],
  ['lists:\n  "": {vip: {file: ../vip.csv}}', '2:20: there is no list file ../vip.csv'],
])('one mistake gives one located error: %j', (content, expected) => {
  expect(configure({ 'config/a.yaml': content }).faults).toEqual([`config/a.yaml:${expected}`]);
});
