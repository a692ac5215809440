import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { LanguageService } from '../../../dsl/service/language-service.ts';
import { loadProject } from '../../../runtime/project/load-project.ts';
import { testFileSchema } from '../../../runtime/testing/file-schema.ts';
import { inBlock, marked } from './marked.ts';

function ask(method, files, ...more) {
  const project = marked(files);
  return { ...project, answer: project.service[method](project.at, ...more) };
}
const places = (locations) => locations.map(({ file, line }) => `${file}:${line}`);

describe('diagnostics', () => {
  test('follow an edit in another file', () => {
    const { service } = marked({
      'a.featurescript': inBlock('call Shared'),
      'b.featurescript': 'featurescript Shared { run Locate }',
    });
    expect(service.diagnostics()).toEqual([]);
    service.setFile('b.featurescript');
    expect(service.diagnostics()).toMatchObject([{ file: 'a.featurescript', line: 3, code: 'unknown-script' }]);
  });

  test('come with a fix', () => {
    const { answer, applied } = ask('fixable', inBlock('run Rej|ct status 603'));
    expect(applied(answer[0].fixes[0].edits)).toEqual({ 'main.featurescript': inBlock('run Reject status 603') });
  });

  test('cover settings, lists and tests', () => {
    const { service } = marked({
      'config/a.yaml': 'settings:\n  "::::":\n    Locate: { timeoutMs: soon }\n',
      'lists/a.csv': '44909\n4.47701E+11\n',
      'a.test.yaml': 'tests:\n  - name: x\n    stesp: []\n',
    });
    expect(places(service.diagnostics())).toEqual(['config/a.yaml:3', 'lists/a.csv:2', 'a.test.yaml:3']);
  });

  test.each(readdirSync('scripts'))('find nothing in scripts/%s', async (name) => {
    const { setup, files } = await loadProject(`scripts/${name}`);
    const service = new LanguageService(setup.plugins.catalogue, testFileSchema());
    for (const [file, text] of Object.entries(files)) service.setFile(file, text);
    expect(service.diagnostics()).toEqual([]);
  });
});

test.each([
  [
    inBlock('run Loc|ate'),
    ['What Locate does.', '**Reads** `CalledNumber`', '**Writes** `Roaming`, `Access`', '`timeoutMs`'],
  ],
  [inBlock('run Reject sta|tus 603'), ['integer, 400 to 699, required', 'The status.']],
  [inBlock('if session.roam|ing { }'), ['Away from home.', '**Written by** `Locate`']],
  [inBlock('if LegManager.end|Session { }'), ['The session is ending.']],
  [inBlock('if session.CalledNumber in list "bar|red" { }'), ['`lists/barred.csv`, with 2 entries']],
  [inBlock('', 'SipEnd|Session'), ['exactly once']],
  [`// Bars calls.\nfeaturescript Bar { }\n${inBlock('call B|ar')}`, ['Bars calls.', '`SipAccess_SubscriberCheck`']],
  [{ 'config/a.yaml': 'settings:\n  "::::":\n    Locate: { time|outMs: 5 }' }, ['How long to wait.', 'default 500']],
  ['// <b> ![x](y) `<a>`\nfeaturescript |A { }', ['\\<b> !\\[x](y) `<a>`']],
])('hover in %j', (files, parts) => {
  for (const part of parts) expect(ask('hover', files).answer.markdown).toContain(part);
});

test.each([
  ['call Ot|her', ['other.featurescript:2']],
  ['if session.Ti|er.GOLD { }', ['config/fields.yaml:2']],
  ['run Locate list "bar|red"', ['lists/barred.csv:1']],
  ['run Loc|ate', ['config/a.yaml:3']],
  ['run SetPlan id "v|ip"', ['other.featurescript:1']],
])('the definition of %j', (text, expected) => {
  const { answer } = ask('definition', {
    'main.featurescript': inBlock(text),
    'other.featurescript': 'plan "::sipcall:vip" { }\nfeaturescript Other { }',
    'config/a.yaml': 'settings:\n  "::::":\n    Locate: {}',
  });
  expect(places(answer)).toEqual(expected);
});

test('references find aliases and other spellings', () => {
  const { answer, textAt } = ask('references', inBlock('run Loc|ate run lokate run Log'));
  expect(answer.map(textAt)).toEqual(['Locate', 'lokate']);
});

describe('rename', () => {
  const renamed = (files, name) => {
    const { answer, applied } = ask('rename', files, name);
    return answer.problem ?? applied(answer.edits);
  };

  test('a script, across files', () => {
    expect(
      renamed(
        { 'a.featurescript': 'featurescript O|ld { }', 'b.featurescript': inBlock('call Old // Old') },
        'New-One',
      ),
    ).toEqual({
      'a.featurescript': 'featurescript New-One { }',
      'b.featurescript': inBlock('call New-One // Old'),
    });
  });

  test('a field, in scripts, templates, settings and tests', () => {
    const files = (name) => ({
      'main.featurescript': inBlock(
        `run SetField name "${name}" value "GOLD" if session.${name}.GOLD { run Log message "\\"{${name}}" }`,
      ),
      'config/fields.yaml': `fields:\n  ${name}: { type: enum, values: [GOLD] }\nsettings:\n  "::::":\n    Locate: { url: "/Tier/{${name}}" }`,
      'a.test.yaml': `tests:\n  - steps:\n      - expect: { fields: { ${name}: GOLD } }`,
    });
    const before = files('Tier');
    before['main.featurescript'] = before['main.featurescript'].replace('session.T', 'session.T|');
    expect(renamed(before, 'Level')).toEqual(files('Level'));
  });

  test('a plan ID, in keys and parameters', () => {
    const files = (id, cursor = '') => ({
      'main.featurescript': `${inBlock(`run SetPlan id "${cursor}${id}"`)}plan "::sipcall:${id}:" { }`,
      'config/a.yaml': `settings:\n  ":::${id}": {}`,
    });
    expect(renamed(files('vip', '|'), 'gold')).toEqual(files('gold'));
  });

  test.each([
    ['featurescript |A { } featurescript B { }', 'B', 'There is already a script named B.'],
    ['featurescript |A { }', 'while', '"while" cannot be the name of a script.'],
    [inBlock('if session.|Tier.GOLD { }'), 'roaming', 'There is already a field named Roaming.'],
    [inBlock('run |Locate'), 'Find', 'Locate is named by the gateway or a plugin.'],
    ['plan ":::|abroad" { }', 'away', 'abroad is named by the gateway or a plugin.'],
  ])('is refused in %j', (text, name, problem) => expect(renamed(text, name)).toContain(problem));
});

test('outline and folds', () => {
  const { service } = marked(`// One\n// Two\n${inBlock('run Locate')}featurescript A { }`);
  expect(service.outline('main.featurescript')).toMatchObject([
    { name: 'plan "::::"', children: [{ name: 'at SipAccess_SubscriberCheck' }] },
    { name: 'A', kind: 'script' },
  ]);
  expect(service.folds('main.featurescript')).toEqual([
    { line: 1, endLine: 2, comment: true },
    { line: 3, endLine: 6 },
    { line: 4, endLine: 5 },
  ]);
});

test('formatting leaves a script with a syntax error alone', () => {
  const { service, applied } = marked({
    'a.featurescript': 'featurescript  A{run Locate}',
    'b.featurescript': 'featurescript  B{',
  });
  expect(applied(service.format('a.featurescript'))['a.featurescript']).toMatch(
    /^featurescript A \{\s+run Locate\s+\}\n$/,
  );
  expect(service.format('b.featurescript')).toEqual([]);
});
