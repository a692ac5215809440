import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fdatasyncSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as endOfTurn } from 'node:timers/promises';
import type { Database, RootDatabase } from 'lmdb';
import { type Environment, openFlushed, openRoot } from './environment.ts';

const BOOT_ID_FILE = '/proc/sys/kernel/random/boot_id';

/** Without a way to tell that the machine has restarted, every commit is flushed after all. */
export function openUnflushed(directory: string, flushed: RootDatabase, bootId = readBootId()): Environment {
  return bootId ? new UnflushedEnvironment(directory, flushed, bootId) : openFlushed(directory);
}

function readBootId(): string | undefined {
  return existsSync(BOOT_ID_FILE) ? readFileSync(BOOT_ID_FILE, 'latin1').trim() : undefined;
}

/**
 * For rows that are written with every message and matter for minutes. A commit only reaches the system's cache, so it
 * never waits for the disk and still survives the process. A power cut can leave such files damaged: each user notes the
 * machine's boot in the flushed database until it has closed them, and a note from an earlier boot means starting afresh.
 */
class UnflushedEnvironment implements Environment {
  readonly root: RootDatabase;
  private readonly users: Database<string, string>;
  /** Held from the start, because the path may lead elsewhere by the end. */
  private readonly dataFile: number;
  private readonly user = randomUUID();
  private batch: { readonly changes: (() => unknown)[]; readonly results: Promise<unknown[]> } | undefined = undefined;

  constructor(directory: string, flushed: RootDatabase, bootId: string) {
    this.users = flushed.openDB({ name: 'unflushedusers' });
    // The transaction also keeps out other processes that start at the same moment.
    flushed.transactionSync(() => {
      const lost = [...this.users.getRange()].filter(({ value }) => value !== bootId);
      if (lost.length > 0) rmSync(directory, { recursive: true, force: true });
      for (const { key } of lost) this.users.removeSync(key);
      this.users.putSync(this.user, bootId);
    });
    this.root = openRoot(directory, { noSync: true });
    this.dataFile = openSync(join(directory, 'data.mdb'), 'r+');
  }

  write<Result>(change: () => Result): Promise<Result> {
    this.batch ??= this.startBatch();
    const position = this.batch.changes.push(change) - 1;
    return this.batch.results.then((results) => results[position] as Result);
  }

  async close(): Promise<void> {
    await this.batch?.results.catch(() => {});
    await this.root.close();
    fdatasyncSync(this.dataFile);
    closeSync(this.dataFile);
    this.users.removeSync(this.user);
  }

  private startBatch() {
    const changes: (() => unknown)[] = [];
    const results = endOfTurn().then(() => {
      this.batch = undefined;
      return this.root.transactionSync(() => changes.map((change) => change()));
    });
    return { changes, results };
  }
}
