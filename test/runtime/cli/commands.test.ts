import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { formatRecord } from '../../../runtime/cli/serve/logger.ts';
import { packagePath } from '../../../runtime/project/installation.ts';
import { projectFolder, rejectingScript, scratchFolder, signalbox } from '../../support/project-folder.ts';

test.each(readdirSync(packagePath('scripts')))(
  'init --template %s gives a project that passes its own workflow',
  async (template) => {
    const folder = join(scratchFolder(), 'new', 'service');
    expect((await signalbox('init', folder, '--template', template)).status).toBe(0);
    const { steps } = parse(readFileSync(join(folder, '.github/workflows/signalbox.yml'), 'utf8')).jobs.check;
    const commands = steps.flatMap(({ run = '' }) => / signalbox (.*)/.exec(run)?.[1] ?? []);
    expect(commands).toHaveLength(3);
    for (const command of commands) {
      const { status, stdout, stderr } = await signalbox(...command.split(' '), folder);
      expect(status, `${command}\n${stdout}${stderr}`).toBe(0);
    }
  },
);

test('init overwrites nothing', async () => {
  const taken = scratchFolder({ 'signalbox.yaml': '# mine' });
  expect(await signalbox('init', taken)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('signalbox.yaml exists already'),
  });
  expect(readdirSync(taken)).toEqual(['signalbox.yaml']);

  const repository = scratchFolder({ '.gitignore': '*.log\nnode_modules/' });
  await signalbox('init', repository);
  expect(readFileSync(join(repository, '.gitignore'), 'utf8')).toBe('*.log\nnode_modules/\n.signalbox/\n');
});

test('fmt rewrites what is untidy and leaves what is broken; --check only lists', async () => {
  const untidy = `// café\n${rejectingScript(603).replace(/\s+/g, ' ')}`;
  const folder = scratchFolder({ 'a/signalbox.yaml': '', 'a/untidy.featurescript': Buffer.from(untidy, 'latin1') });
  const path = join(folder, 'a/untidy.featurescript');
  expect(await signalbox('fmt', '--check', folder)).toMatchObject({ status: 1, stdout: `${path}\n` });
  expect(readFileSync(path, 'latin1')).toBe(untidy);
  expect(await signalbox('fmt', folder)).toMatchObject({ status: 0, stdout: `${path}\n` });
  expect(readFileSync(path, 'utf8')).toMatch(/^\/\/ café\nplan "::::" \{\n {4}at /);
  expect(await signalbox('fmt', '--check', folder)).toMatchObject({ status: 0, stdout: '' });

  const broken = join(scratchFolder({ 'b.featurescript': 'plan  {' }), 'b.featurescript');
  expect(await signalbox('fmt', broken)).toMatchObject({ status: 1, stderr: expect.stringContaining(`${broken}:1:`) });
  expect(readFileSync(broken, 'utf8')).toBe('plan  {');
});

test("features lists the built-in features and a project's own", async () => {
  const plugin =
    "import { defineFeature } from 'signalbox'; export default defineFeature({ name: 'Mine', summary: 'It is.', run() {} });";
  const folder = projectFolder({ 'signalbox.yaml': 'plugins: [./mine.ts]', 'mine.ts': plugin });
  const names = async (...argv) =>
    JSON.parse((await signalbox('features', '--format', 'json', ...argv)).stdout).map(({ name }) => name);
  expect(await names()).toContain('SipReject');
  expect((await names(folder)).sort()).toEqual([...(await names()), 'Mine'].sort());
  expect((await signalbox('features', folder)).stdout).toMatch(/^Mine +It is\.$/m);
});

test('decode takes hex as tools print it, and names what is wrong with it', async () => {
  const headers = [
    'Via: SIP/2.0/UDP a.example.com;branch=z9hG4bK1',
    'From: <sip:a@example.com>;tag=1',
    'To: <sip:b@example.com>',
    'Call-ID: 1',
    'CSeq: 1 MESSAGE',
  ];
  const bytes = Buffer.from(['MESSAGE sip:b@example.com SIP/2.0', ...headers, '', 'héllo'].join('\r\n'));
  const pairs = bytes.toString('hex').match(/../g);
  for (const hex of [[pairs.join('')], [pairs.join(':').toUpperCase()], pairs.map((pair) => `0x${pair},`)]) {
    const { stdout } = await signalbox('decode', '--layer', 'sip', ...hex);
    expect(JSON.parse(stdout)).toMatchObject({ method: 'MESSAGE', body: { text: 'héllo' } });
  }
  const faultOf = async (hex) => (await signalbox('decode', '--layer', 'sip', hex)).stderr;
  expect(await faultOf('4d4g')).toBe('error: "g" in byte 2 is not a hexadecimal digit\n');
  expect(await faultOf('4d4')).toBe('error: the hex has an odd number of digits, 3\n');
  expect(await faultOf('4d45')).toMatch(/^error: cannot decode this as sip: .*\n$/);
});

test('a log record reads as one line, whatever the network put in it', () => {
  const record = {
    time: '2024-01-01T10:00:00.123Z',
    level: 'warn',
    msg: 'a\n\x1b[2Jb',
    changed: ['x', 'y'],
    cause: 'two words',
  };
  expect(formatRecord(record, (_style, text) => text)).toMatch(
    /^\d\d:\d\d:00\.123 WARN {2}a\ufffd\ufffd\[2Jb changed=x,y cause="two words"\n$/,
  );
});
