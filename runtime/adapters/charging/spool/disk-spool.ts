import { statfsSync } from 'node:fs';
import { type Database, open, type RootDatabase } from 'lmdb';
import { messageOf, UserError } from '../../../host/errors.ts';
import type { Clock, Timer } from '../../../host/host.ts';
import type { Logger } from '../../../host/logger.ts';
import { lockFolder } from '../../../records/folder-lock.ts';
import { EMPTY_SHELF, type Shelf, type Spool, type Spooled } from './spool.ts';

const FORMAT_VERSION = 1;
const CHECK_INTERVAL_MS = 1000;
/** Writing stops short of a full disk, so that a commit does not fail half way. */
const RESERVE_BYTES = 16 << 20;
const MAX_UNWRITTEN = 100_000;

interface Table {
  readonly database: Database<Spooled, number>;
  /** Changes that are not committed yet; `undefined` is a removal. */
  readonly unwritten: Map<number, Spooled | undefined>;
}

/** A spool in LMDB. What the disk has no room for waits in memory, and is written when there is. */
export class DiskSpool implements Spool {
  fault: string | undefined = undefined;
  private readonly tables: Table[] = [];
  private readonly batch: { table: Table; id: number; entry: Spooled | undefined }[] = [];
  private committed = Promise.resolve();
  private timer: Timer | undefined = undefined;

  private constructor(
    private readonly root: RootDatabase,
    private readonly directory: string,
    private readonly clock: Clock,
    private readonly log: Logger,
    private readonly unlock: () => void,
  ) {
    this.watchDisk();
  }

  static async open(directory: string, clock: Clock, log: Logger): Promise<DiskSpool> {
    let unlock = () => {};
    let root: RootDatabase | undefined;
    try {
      unlock = lockFolder(directory);
      // LMDB's own batching makes promises that nobody can catch, and a failed commit would end the process.
      root = open({ path: directory, noSubdir: false, maxDbs: 4, eventTurnBatching: false });
      const format = root.openDB<number, string>({ name: 'format' });
      const version = format.get('version');
      if (version === undefined) format.putSync('version', FORMAT_VERSION);
      else if (version !== FORMAT_VERSION) throw new Error(`its format is version ${version}, not ${FORMAT_VERSION}`);
      return new DiskSpool(root, directory, clock, log, unlock);
    } catch (error) {
      await root?.close();
      unlock();
      throw new UserError(`cannot open the spool in ${directory}: ${messageOf(error)}`);
    }
  }

  shelf(name: string): Shelf {
    const table: Table = { database: this.root.openDB({ name }), unwritten: new Map() };
    const { database, unwritten } = table;
    this.tables.push(table);
    const [first] = database.getKeys({ limit: 1 });
    const [last = 0] = database.getKeys({ limit: 1, reverse: true });
    return {
      found: first === undefined ? EMPTY_SHELF : { first, last, count: database.getCount() },
      get: (id) => (unwritten.has(id) ? unwritten.get(id) : database.get(id)),
      put: (id, entry) => this.change(table, id, entry),
      remove: (id) => void this.change(table, id, undefined),
    };
  }

  async close(): Promise<void> {
    this.timer?.cancel();
    if (this.fault !== undefined) this.checkDisk();
    await this.committed;
    await this.root.close();
    if (this.fault !== undefined) {
      for (const { unwritten } of this.tables) for (const entry of unwritten.values()) if (entry) this.spill(entry);
    }
    this.unlock();
  }

  private change(table: Table, id: number, entry: Spooled | undefined): Promise<void> {
    const { database, unwritten } = table;
    if (this.fault !== undefined) {
      if (entry && unwritten.size >= MAX_UNWRITTEN && !unwritten.has(id)) this.spill(entry);
      else if (entry || database.doesExist(id)) unwritten.set(id, entry);
      else unwritten.delete(id);
      return Promise.resolve();
    }
    unwritten.set(id, entry);
    if (this.batch.push({ table, id, entry }) === 1) this.committed = Promise.resolve().then(() => this.commit());
    return this.committed;
  }

  private async commit(): Promise<void> {
    const batch = this.batch.splice(0);
    try {
      await this.root.batch(() => {
        for (const { table, id, entry } of batch)
          void (entry ? table.database.put(id, entry) : table.database.remove(id));
      });
      for (const { table, id, entry } of batch) if (table.unwritten.get(id) === entry) table.unwritten.delete(id);
    } catch (error) {
      (error as { commitError?: Promise<unknown> }).commitError?.catch(() => {});
      this.raise(messageOf(error));
    }
  }

  private watchDisk(): void {
    this.checkDisk();
    this.timer = this.clock.after(CHECK_INTERVAL_MS, () => this.watchDisk());
  }

  private checkDisk(): void {
    try {
      const { bavail, bsize } = statfsSync(this.directory);
      if (bavail * bsize < RESERVE_BYTES) throw new Error('the disk is full');
    } catch (error) {
      this.raise(messageOf(error));
      return;
    }
    if (this.fault === undefined) return;
    this.fault = undefined;
    this.log.info({ directory: this.directory }, 'the spool is being written again');
    for (const table of this.tables) for (const [id, entry] of table.unwritten) void this.change(table, id, entry);
  }

  private raise(cause: string): void {
    if (this.fault !== undefined) return;
    this.fault = `cannot write the spool in ${this.directory}: ${cause}`;
    this.log.error({ alarm: 'spool' }, this.fault);
  }

  private spill({ request, undo }: Spooled): void {
    this.log.error(
      { request: request.toString('hex'), undo },
      'a charging request could not be spooled, and is only here',
    );
  }
}
