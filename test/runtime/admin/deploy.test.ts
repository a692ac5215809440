import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  ANY_PORT,
  places,
  projectFolder,
  rejectingScript,
  scratchFolder,
  serveFolder,
  writeFiles,
} from '../../support/project-folder.ts';

const MAIN = 'main.featurescript';

async function serve(folder = projectFolder()) {
  const served = await serveFolder(folder, { watch: false });
  const base = async () => (await served.api('/api/project')).body.base;
  return {
    ...served,
    base,
    deploy: async (changes, more = {}) => served.api('/api/deploy', { base: await base(), changes, ...more }),
    onDisk: (path) => readFileSync(join(folder, path), 'utf8'),
  };
}

test('a deploy writes the files and makes them live', async () => {
  const { deploy, onDisk, gateway, base, folder } = await serve(projectFolder({ 'lists/old.csv': '1\n' }));
  const { status, body } = await deploy({
    [MAIN]: rejectingScript(486),
    'lists/old.csv': null,
    'new/a.test.yaml': '# é\n',
  });
  expect([status, body.changed]).toEqual([200, ['lists/old.csv', MAIN, 'new/a.test.yaml']]);
  expect([gateway.engine.revision.id, await base()]).toEqual([body.revision, body.base]);
  expect([onDisk(MAIN), onDisk('new/a.test.yaml'), existsSync(join(folder, 'lists/old.csv'))]).toEqual([
    rejectingScript(486),
    '# é\n',
    false,
  ]);
});

test('a deploy with errors changes nothing', async () => {
  const { deploy, onDisk, live } = await serve();
  const { status, body } = await deploy({ [MAIN]: rejectingScript(486), 'lists/a.csv': '1\n4.4E+11\n' });
  expect([status, places(body.diagnostics)]).toEqual([422, [expect.stringMatching(/^lists\/a.csv:2:1: /)]]);
  expect([onDisk(MAIN), live.reloads.accepted, live.refused]).toEqual([rejectingScript(603), 0, undefined]);
});

test('of two deploys from one base, the second is refused with the difference', async () => {
  const { api, base, onDisk } = await serve();
  const shared = await base();
  const answers = await Promise.all(
    [486, 480].map((code) => api('/api/deploy', { base: shared, changes: { [MAIN]: rejectingScript(code) } })),
  );
  const [accepted, refused] = answers.sort((a, b) => a.status - b.status);
  expect([accepted.status, refused.status]).toEqual([200, 409]);
  expect(refused.body).toMatchObject({ base: accepted.body.base, changed: [MAIN], files: { [MAIN]: onDisk(MAIN) } });
});

test('a deploy or a rollback does not overwrite a change on disk, even a broken one', async () => {
  const { api, deploy, base, folder, onDisk } = await serve();
  const { body } = await deploy({ [MAIN]: rejectingScript(486) });
  writeFiles(folder, { [MAIN]: rejectingScript('unfinished') });
  expect((await api('/api/deploy', { base: body.base, changes: { [MAIN]: rejectingScript(480) } })).status).toBe(409);
  expect(await api('/api/rollback', {})).toMatchObject({ status: 409, body: { changed: [MAIN] } });
  expect(onDisk(MAIN)).toBe(rejectingScript('unfinished'));
  expect((await api('/api/rollback', { base: await base() })).status).toBe(200);
  expect(onDisk(MAIN)).toBe(rejectingScript(603));
});

test('the history outlives a restart, and each rollback goes one further back, leaving tests alone', async () => {
  const before = await serve();
  await before.deploy({ [MAIN]: rejectingScript(486), 'lists/a.csv': '1\n' }, { message: 'busy' });
  await before.deploy({ [MAIN]: rejectingScript(480), 'a.test.yaml': '# kept\n' });
  await before.stop();

  const { api, onDisk, live } = await serve(before.folder);
  const { revisions } = (await api('/api/revisions')).body;
  expect(revisions).toMatchObject([
    { source: 'deploy', live: true, changed: [MAIN] },
    { message: 'busy', live: false },
    { source: 'start' },
  ]);
  expect((await api(`/api/revisions/${revisions[1].id}`)).body.files).toEqual({
    [MAIN]: rejectingScript(486),
    'lists/a.csv': '1\n',
  });
  expect((await api('/api/rollback', {})).body.revision).toBe(revisions[1].id);
  expect((await api('/api/rollback', {})).body.revision).toBe(revisions[2].id);
  expect([Object.keys(live.current.files), onDisk(MAIN)]).toEqual([['a.test.yaml', MAIN], rejectingScript(603)]);
  expect(await api('/api/rollback', {})).toEqual({ status: 404, body: { error: 'there is no earlier revision' } });
  expect((await api('/api/rollback', { to: revisions[0].id.slice(0, 8) })).body.revision).toBe(revisions[0].id);
});

test('a damaged history is set aside, and one from a later version is left alone', async () => {
  const { api, folder } = await serve(projectFolder({ '.signalbox/revisions/history.json': '{"version": 1, "entr' }));
  expect((await api('/api/revisions')).body.revisions).toHaveLength(1);
  expect(readdirSync(join(folder, '.signalbox'))).toContainEqual(expect.stringMatching(/^revisions-damaged-/));
  await expect(serve(projectFolder({ '.signalbox/revisions/history.json': '{"version": 2}' }))).rejects.toThrow(
    'a later version',
  );
});

test('only scripts, settings, lists and tests inside the project can be written or read', async () => {
  const outside = scratchFolder({ 'shared.featurescript': '// private\n' });
  const folder = projectFolder({ 'plugin.ts': '// code\n', 'inner/signalbox.yaml': '' });
  symlinkSync(outside, join(folder, 'linked'));
  symlinkSync(join(outside, 'shared.featurescript'), join(folder, 'link.featurescript'));
  symlinkSync(join(outside, 'absent'), join(folder, 'dangling'));
  symlinkSync('plugin.ts', join(folder, 'code.featurescript'));
  const { deploy, api, onDisk } = await serve(folder);

  const paths = [
    ...[
      'signalbox.yaml',
      'config/signalbox.yaml',
      'plugin.ts',
      'config/a.js',
      '.signalbox/a.featurescript',
      'inner/a.featurescript',
    ],
    ...[
      '../a.featurescript',
      'lists/../../a.csv',
      join(outside, 'a.featurescript'),
      '..\\a.featurescript',
      'a\0.featurescript',
    ],
    ...['linked/a.featurescript', 'link.featurescript', 'dangling/a.featurescript', 'code.featurescript'],
  ];
  for (const path of paths) {
    for (const text of ['// new\n', null]) {
      expect(await deploy({ [path]: text }), path).toMatchObject({
        status: 400,
        body: { error: expect.stringMatching(/^cannot write/) },
      });
    }
  }
  expect([readdirSync(outside), onDisk('link.featurescript'), onDisk('plugin.ts'), onDisk('signalbox.yaml')]).toEqual([
    ['shared.featurescript'],
    '// private\n',
    '// code\n',
    ANY_PORT,
  ]);
  expect(Object.keys((await api('/api/project')).body.files)).toEqual([MAIN]);
});

test('a deploy that cannot write every file writes none', async () => {
  const { deploy, onDisk, live } = await serve();
  const { status, body } = await deploy({
    [MAIN]: rejectingScript(486),
    'z.featurescript': '',
    'z.featurescript/b.featurescript': '',
  });
  expect([status, body.error]).toEqual([500, expect.stringContaining('nothing was changed')]);
  expect([onDisk(MAIN), live.reloads.accepted]).toEqual([rejectingScript(603), 0]);
});

test('POST /api/reload loads what is on disk, or says why not', async () => {
  const { api, folder } = await serve();
  writeFiles(folder, { [MAIN]: rejectingScript('many') });
  expect((await api('/api/reload', {})).status).toBe(422);
  expect((await api('/api/status')).body.refused).toMatchObject([{ file: MAIN, line: 3 }]);
  writeFiles(folder, { [MAIN]: rejectingScript(486) });
  const { body } = await api('/api/reload', {});
  expect((await api('/api/status')).body).toMatchObject({ revision: body.revision, unready: [] });
});
