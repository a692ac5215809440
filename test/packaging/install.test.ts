import { execFile, spawn } from 'node:child_process';
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { packagePath } from '../../runtime/project/installation.ts';
import { Program, until } from '../support/namespace.ts';
import { rejectingScript, scratchFolder, writeFiles } from '../support/project-folder.ts';
import { testWith } from '../support/system-tools.ts';
import { freeUdpPort, UdpPhone } from '../support/udp-phone.ts';

const TIMEOUT_MS = 600_000;
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

const PLUGIN = `import { defineFeature, defineField } from 'signalbox';

const IsKnown = defineField({ name: 'IsKnown', type: 'boolean', summary: 'Always true.' });

export const Mine = defineFeature({
  name: 'Mine',
  summary: 'Sets a field.',
  writes: [IsKnown],
  run({ fields }) {
    fields.IsKnown = true;
    // @ts-expect-error The declarations must be real, not \`any\`.
    fields.Undeclared;
  },
});
`;

async function run(cwd: string, command: string, ...args: string[]) {
  const { stdout } = await promisify(execFile)(command, args, { cwd }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** The source as a clone would have it, so that building leaves this checkout alone. */
function copyOfSource() {
  const folder = scratchFolder();
  const filter = (path) => !/[\\/](node_modules|dist|\.git|\.signalbox)$/.test(path);
  for (const name of readdirSync(packagePath()))
    cpSync(packagePath(name), join(folder, name), { recursive: true, filter });
  return folder;
}

async function installAndUse(source: string) {
  const home = scratchFolder({ 'package.json': '{"private": true, "type": "module"}', 'plugin.ts': PLUGIN });
  await run(home, 'npm', ...INSTALL, source);
  const signalbox = join(home, 'node_modules/.bin/signalbox');
  const tsc = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node', 'plugin.ts'];
  await run(home, packagePath('node_modules/.bin/tsc'), ...tsc);
  const imports =
    "for (const name of ['', '/features', '/testing']) console.log(Object.keys(await import('signalbox' + name)).join(' '))";
  expect(await run(home, process.execPath, '--input-type=module', '-e', imports)).toMatch(
    /defineFeature.*\n.*SipReject.*\n.*openProject/,
  );

  // The project lies where no node_modules can be found from it.
  const project = scratchFolder();
  await run(project, signalbox, 'init', '.');
  expect(existsSync(join(project, '.signalbox'))).toBe(false);
  expect(await run(project, signalbox, 'check', '--strict')).toContain('no problems');
  expect(await run(project, signalbox, 'test')).toContain('passed');

  const port = await freeUdpPort();
  const script = (status) =>
    rejectingScript(status).replace('"::::"', '"signalbox::sipcall"').replace('run', 'run Mine run');
  writeFiles(project, {
    'signalbox.yaml': `sip: {listen: ["udp://127.0.0.1:${port}"]}\nadmin: {listen: "127.0.0.1:0"}\nplugins: [./plugin.ts]`,
    'plugin.ts': PLUGIN,
    'mine.featurescript': script(603),
    // Large enough to be compiled in a thread.
    'lists/large.csv': Array.from({ length: 20_000 }, (_, n) => `${1e6 + n}\n`).join(''),
  });
  expect(await run(project, signalbox, 'check')).toContain('Checked');
  const gateway = new Program(spawn(signalbox, ['serve'], { cwd: project, detached: true }));
  const phone = await UdpPhone.open(port);
  onTestFinished(() => Promise.all([gateway.stop(), phone.close()]));
  await gateway.printed(/"msg":"ready"/);
  expect(await phone.message()).toBe(603);
  writeFiles(project, { 'mine.featurescript': script(486) });
  await until('the reload', async () => (await phone.message()) === 486);

  const [, admin] = /"admin":"([^"]+)"/.exec(gateway.output);
  const [, editorScript] = /src="\.?\/?([^"]+\.js)"/.exec(await (await fetch(admin)).text());
  expect((await fetch(`${admin}/${editorScript}`, { method: 'HEAD' })).status).toBe(200);
  await gateway.stop('SIGTERM');
  expect(await gateway.exited).toBe(0);
}

testWith('npm')(
  'installed from npm pack, init, check, test and serve work',
  async () => {
    const source = copyOfSource();
    symlinkSync(packagePath('node_modules'), join(source, 'node_modules'));
    const tarball = (await run(source, 'npm', 'pack', '--silent')).trim().split('\n').at(-1);
    await installAndUse(join(source, tarball));
  },
  TIMEOUT_MS,
);

testWith('npm', 'git')(
  'installed from a git URL, init, check, test and serve work',
  async () => {
    const source = copyOfSource();
    const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((pair) => [
      '-c',
      pair,
    ]);
    for (const command of ['init -q', 'add -A', 'commit -qm source'])
      await run(source, 'git', ...settings, ...command.split(' '));
    await installAndUse(`git+file://${source}`);
  },
  TIMEOUT_MS,
);
