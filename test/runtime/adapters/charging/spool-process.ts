/** Spools requests across a spell with a full disk, and prints what a second opening finds. */
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DiskSpool } from '../../../../runtime/adapters/charging/spool/disk-spool.ts';
import { silentLogger } from '../../../../runtime/host/logger.ts';
import { systemHost } from '../../../../runtime/host/system/system-host.ts';
import { until } from '../../../support/namespace.ts';

const [folder] = process.argv.slice(2);
const open = () => DiskSpool.open(join(folder, 'spool'), systemHost.clock, silentLogger);
const spool = await open();
const shelf = spool.shelf('outbox');
const put = (id) => shelf.put(id, { request: Buffer.alloc(20_000, id) });
await put(1);
try {
  writeFileSync(join(folder, 'ballast'), Buffer.alloc(32 << 20));
} catch {}
await Promise.all([put(2), put(3)]);
await until('the alarm', () => spool.fault);
await put(4);
shelf.remove(3);
const whileFull = [1, 2, 3, 4].map((id) => shelf.get(id)?.request[0]);
rmSync(join(folder, 'ballast'));
await until('the end of the alarm', () => !spool.fault);
await spool.close();

const reopened = await open();
console.log(JSON.stringify({ whileFull, found: reopened.shelf('outbox').found }));
await reopened.close();
