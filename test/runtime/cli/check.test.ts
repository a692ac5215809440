import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectFolder, rejectingScript, scratchFolder, signalbox } from '../../support/project-folder.ts';

const MISSPELT = rejectingScript(603).replace('        run SipReject', '\trun SipRejcet');
const UNUSED = 'featurescript Unused {\n    run Log message "x"\n}\n';

test('a sound project passes', async () => {
  expect(await signalbox('check', projectFolder())).toEqual({
    status: 0,
    stdout: 'Checked 2 files: no problems.\n',
    stderr: '',
  });
});

test('text shows the source line with a caret', async () => {
  const folder = projectFolder({ 'main.featurescript': MISSPELT.replaceAll('\n', '\r\n') });
  const { status, stdout } = await signalbox('check', folder);
  expect([status, ...stdout.split('\n')]).toEqual([
    1,
    `${folder}/main.featurescript:3:6: error: unknown feature "SipRejcet"; did you mean "SipReject"? [unknown-feature]`,
    '  3 | \trun SipRejcet status 603',
    '    | \t    ^^^^^^^^^',
    '',
    'Checked 2 files: 1 error, 0 warnings.',
    '',
  ]);
});

test('JSON, SARIF and GitHub annotations carry the same finding', async () => {
  const folder = projectFolder({ 'lists/a, b.csv': '44\n 100%\n' });
  const report = async (format) => (await signalbox('check', folder, '--format', format)).stdout;
  const message = '"100%" is not a number, a URI or a domain';
  expect(JSON.parse(await report('json'))).toEqual({
    diagnostics: [
      {
        file: `${folder}/lists/a, b.csv`,
        line: 2,
        column: 2,
        endLine: 2,
        endColumn: 6,
        severity: 'error',
        code: 'invalid-address',
        message,
      },
    ],
  });
  const physicalLocation = {
    artifactLocation: { uri: `file://${folder}/lists/a,%20b.csv` },
    region: { startLine: 2, startColumn: 2, endLine: 2, endColumn: 6 },
  };
  expect(JSON.parse(await report('sarif'))).toMatchObject({
    version: '2.1.0',
    runs: [
      {
        results: [
          { ruleId: 'invalid-address', level: 'error', message: { text: message }, locations: [{ physicalLocation }] },
        ],
      },
    ],
  });
  expect(await report('github')).toBe(
    `::error file=${folder}/lists/a%2C b.csv,line=2,col=2,endLine=2,endColumn=6,title=invalid-address::"100%25" is not a number, a URI or a domain\n`,
  );
});

test('warnings fail only with --strict, and only in the files that were named', async () => {
  const folder = projectFolder({ 'unused.featurescript': UNUSED });
  expect(await signalbox('check', folder)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('0 errors, 1 warning'),
  });
  expect((await signalbox('check', '--strict', folder)).status).toBe(1);
  expect((await signalbox('check', '--strict', join(folder, 'main.featurescript'))).status).toBe(0);
});

test('a file is checked with its project, whose errors would have the reload refused', async () => {
  const folder = projectFolder({ 'other.featurescript': 'featurescript {' });
  expect(await signalbox('check', join(folder, 'main.featurescript'))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('other.featurescript:1:'),
  });
});

test('a script outside any project is checked against the built-in features', async () => {
  const path = join(scratchFolder({ '.drafts/a.featurescript': MISSPELT }), '.drafts/a.featurescript');
  const { status, stdout } = await signalbox('check', '--format', 'json', path);
  expect([status, JSON.parse(stdout).diagnostics]).toMatchObject([
    1,
    [{ file: path, line: 3, code: 'unknown-feature' }],
  ]);
});

test('a missing path gets one line, and wrong usage the status 2', async () => {
  const missing = join(scratchFolder(), 'missing');
  expect(await signalbox('check', missing)).toEqual({
    status: 1,
    stdout: '',
    stderr: `error: cannot check ${missing}: there is no such file or folder\n`,
  });
  for (const argv of [[], ['chek'], ['check', '--format', 'xml'], ['init'], ['serve', 'a', 'b'], ['decode', '00']]) {
    expect(await signalbox(...argv), argv.join(' ')).toMatchObject({ status: 2, stdout: '' });
  }
});
