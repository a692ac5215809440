import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Clock } from '../host/host.ts';
import { type Logger, silentLogger } from '../host/logger.ts';
import type { GatewayConfig } from '../project/gateway-config.ts';
import { lockFolder } from '../records/folder-lock.ts';
import { OPEN_SUFFIX } from '../records/publish.ts';

/**
 * Spools and open record files belong to a node id. After a start with fewer workers or another id, nobody finishes
 * those of the ids that are gone, so this raises an alarm for each.
 */
export async function reportStrandedWork(
  { dataDirectory, node }: GatewayConfig,
  workers: number,
  clock: Clock,
  log: Logger,
): Promise<void> {
  const spooled = async (folder: string) => {
    const { DiskSpool } = await import('../adapters/charging/spool/disk-spool.ts');
    const spool = await DiskSpool.open(folder, clock, silentLogger);
    const count = spool.shelf('outbox').found.count + spool.shelf('debits').found.count;
    await spool.close();
    return count;
  };
  const places = { charging: spooled, accounting: spooled, 'records/.open': unfinishedFiles };
  for (const [place, countIn] of Object.entries(places)) {
    for (const name of await readdir(join(dataDirectory, place)).catch(() => [])) {
      const id = Number(name);
      if (!Number.isInteger(id) || (id >= node.id && id < node.id + workers)) continue;
      const folder = join(dataDirectory, place, name);
      // A folder that cannot be locked has a running gateway.
      const count = await countIn(folder).catch(() => 0);
      if (count > 0)
        log.error(
          { alarm: 'stranded', folder, count },
          `node.id ${id} has left work unfinished; run a node with that id`,
        );
    }
  }
}

async function unfinishedFiles(folder: string): Promise<number> {
  lockFolder(folder)();
  return (await readdir(folder)).filter((name) => name.endsWith(OPEN_SUFFIX)).length;
}
