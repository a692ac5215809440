import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DiskSpool } from '../../../runtime/adapters/charging/spool/disk-spool.ts';
import { reportStrandedWork } from '../../../runtime/cluster/stranded.ts';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { systemClock } from '../../../runtime/host/system/clock.ts';
import { History } from '../../../runtime/project/live/history.ts';
import { OPEN_SUFFIX } from '../../../runtime/records/publish.ts';
import { scratchFolder } from '../../support/project-folder.ts';

test('work that is left under an id which no worker has raises an alarm', async () => {
  const dataDirectory = scratchFolder({ [`records/.open/4/cdr${OPEN_SUFFIX}`]: 'records' });
  for (const [id, isEmpty] of [
    [1, false],
    [2, false],
    [3, true],
  ]) {
    const spool = await DiskSpool.open(join(dataDirectory, 'charging', String(id)), systemClock, silentLogger);
    if (!isEmpty) await spool.shelf('outbox').put(1, { request: Buffer.of(1) });
    await spool.close();
  }
  const folders = [];
  await reportStrandedWork({ dataDirectory, node: { id: 0 } }, 2, systemClock, {
    error: ({ folder }) => folders.push(folder),
  });
  expect(folders).toEqual(['charging/2', 'records/.open/4'].map((path) => join(dataDirectory, path)));
});

test('a history that cannot be read is not taken for an empty one', async () => {
  const folder = scratchFolder({ 'revisions/history.json/in-the-way': '' });
  await expect(History.open(folder, silentLogger)).rejects.toThrow(/^cannot read .*history.json/);
});
