import { execFile } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { RECORDS_SUBSYSTEM } from '../../../../runtime/adapters/charging/records.ts';
import { Records } from '../../../../runtime/api/index.ts';
import { silentLogger } from '../../../../runtime/host/logger.ts';
import { VirtualHost } from '../../../../runtime/host/virtual/virtual-host.ts';
import { withDefaults } from '../../../../runtime/lab/sections.ts';
import { SIGNALBOX } from '../../../support/namespace.ts';
import { testWith } from '../../../support/system-tools.ts';
import { numbersIn, scratchFolder } from '../../records/fixtures.ts';

testWith('unshare', 'mount', 'network namespaces')(
  'the spool outlasts a full disk',
  async () => {
    const folder = scratchFolder(onTestFinished);
    const script = 'mount -t tmpfs -o size=24m none "$0" && exec "$@"';
    const program = [...SIGNALBOX.slice(0, -1), fileURLToPath(new URL('spool-process.ts', import.meta.url)), folder];
    const { stdout } = await promisify(execFile)('unshare', ['-m', 'sh', '-c', script, folder, ...program]);
    expect(JSON.parse(stdout)).toEqual({ whileFull: [1, 2, null, 4], found: { first: 1, last: 4, count: 3 } });
  },
  60_000,
);

test('the gateway is not ready while records cannot be written', async () => {
  const folder = scratchFolder(onTestFinished);
  const host = new VirtualHost();
  const services = new Map();
  const engine = { provide: (service, create) => services.set(service, create({ session: {} })) };
  const gateway = {
    host,
    engine,
    log: silentLogger,
    directory: folder,
    dataDirectory: folder,
    node: { name: 'east', id: 0 },
    running() {},
  };
  const records = await RECORDS_SUBSYSTEM.start(withDefaults({}, folder).records, gateway);
  writeFileSync(join(folder, 'records'), 'a file where the folder should be');
  services.get(Records).write({ 'OC-Call-Id': '7' });
  expect(records.unready()).toEqual([expect.stringContaining('cannot write records')]);
  rmSync(join(folder, 'records'));
  await host.clock.advance(1000);
  expect(records.unready()).toEqual([]);
  await records.stop();
  expect(await numbersIn(join(folder, 'records'))).toEqual([[7]]);
});
