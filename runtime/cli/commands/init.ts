import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { isIgnoredName } from '../../../dsl/text/file-kinds.ts';
import { UserError } from '../../host/errors.ts';
import { packagePath, packageVersion } from '../../project/installation.ts';
import { ExitStatus, print } from '../command.ts';

const WORKFLOW = `name: Signalbox

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # Set the repository variable SIGNALBOX_PACKAGE to the git URL or tarball that your gateways run.
      - run: npm install --no-save --prefix . "\${SIGNALBOX_PACKAGE:?set this repository variable to Signalbox ${packageVersion()}}"
        env:
          SIGNALBOX_PACKAGE: \${{ vars.SIGNALBOX_PACKAGE }}
      - run: npx --no signalbox check --strict --format github
      - run: npx --no signalbox fmt --check
      - run: npx --no signalbox test --coverage
`;

export async function run([directory = '.']: string[], { template }: { template: string }): Promise<number> {
  const files = await readTemplate(template);
  files.set('.github/workflows/signalbox.yml', WORKFLOW);
  // A new repository often has one already.
  if (existsSync(join(directory, 'README.md'))) files.delete('README.md');
  const taken = [...files.keys()].find((path) => existsSync(join(directory, path)));
  if (taken) throw new UserError(`${join(directory, taken)} exists already; nothing was written`);

  for (const [path, content] of files) {
    await mkdir(dirname(join(directory, path)), { recursive: true });
    await writeFile(join(directory, path), content, { flag: 'wx' });
  }
  await ignoreInGit(directory, ['.signalbox/', 'node_modules/']);
  print(`Created a ${template} project in ${directory}. Next:

  cd ${/^[\w./-]+$/.test(directory) ? directory : JSON.stringify(directory)}
  signalbox check         find mistakes
  signalbox test          run the script tests
  signalbox serve --lab   run it with a simulated network, and open the editor`);
  return ExitStatus.Fine;
}

async function readTemplate(template: string): Promise<Map<string, string | Buffer>> {
  const folder = packagePath('scripts', template);
  if (!existsSync(folder)) throw new UserError(`this installation has no ${template} template`);
  const files = new Map<string, string | Buffer>();
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const source = join(entry.parentPath, entry.name);
    const path = relative(folder, source);
    if (entry.isFile() && !path.split(sep).some(isIgnoredName)) files.set(path, await readFile(source));
  }
  return files;
}

async function ignoreInGit(directory: string, patterns: readonly string[]): Promise<void> {
  const path = join(directory, '.gitignore');
  const present = await readFile(path, 'utf8').catch(() => '');
  const missing = patterns.filter((pattern) => !present.split(/\r?\n/).includes(pattern));
  const separator = present === '' || present.endsWith('\n') ? '' : '\n';
  await writeFile(path, separator + missing.map((pattern) => `${pattern}\n`).join(''), { flag: 'a' });
}
