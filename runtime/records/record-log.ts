import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, UserError } from '../host/errors.ts';
import type { Clock, Timer } from '../host/host.ts';
import type { Logger } from '../host/logger.ts';
import type { AvpList } from '../protocols/diameter/codec/avp-list.ts';
import { lockFolder } from './folder-lock.ts';
import { encodeFooter, encodeHeader, encodeRecord } from './format.ts';
import { OpenFile } from './open-file.ts';
import { GZIP_SUFFIX, OPEN_SUFFIX, publish } from './publish.ts';
import { recover } from './recover.ts';

export interface RecordLogOptions {
  readonly directory: string;
  readonly node: { readonly name: string; readonly id: number };
  readonly maxBytes: number;
  readonly maxRecords: number;
  readonly maxAgeMs: number;
  readonly gzip: boolean;
  readonly syncIntervalMs: number;
}

const RETRY_MS = 1000;
const MAX_WAITING_BYTES = 64 << 20;

/** One node's record files: it appends, rolls over, and finishes what a crash left open. */
export class RecordLog {
  readonly counts = { written: 0, files: 0, spilled: 0, torn: 0 };
  /** Records that the disk has refused so far, oldest first. */
  readonly waiting: Buffer[] = [];
  private waitingBytes = 0;
  private readonly faults = new Map<'write' | 'finish', string>();
  private readonly workFolder: string;
  private file: OpenFile | undefined = undefined;
  private lastNameTime = 0;
  private unlock: (() => void) | undefined = undefined;
  private finishing = Promise.resolve();
  /** Closed files that are not published yet, and whether each is known to have its footer. */
  private readonly unfinished = new Map<string, boolean>();
  private ageTimer: Timer | undefined = undefined;
  private syncTimer: Timer | undefined = undefined;
  private retryTimer: Timer | undefined = undefined;

  constructor(
    private readonly options: RecordLogOptions,
    private readonly clock: Clock,
    private readonly log: Logger,
  ) {
    this.workFolder = join(options.directory, '.open', String(options.node.id));
  }

  get fault(): string | undefined {
    return this.faults.get('write') ?? this.faults.get('finish');
  }

  /** A project that has never written a record gets no folder, unless it `isExpected` to write some. */
  async start(isExpected: boolean): Promise<void> {
    if (!isExpected && !existsSync(this.workFolder)) return;
    try {
      this.unlock = lockFolder(this.workFolder);
    } catch (error) {
      throw new UserError(`cannot write records in ${this.options.directory}: ${messageOf(error)}`);
    }
    const names = readdirSync(this.workFolder).sort();
    for (const name of names) {
      const isCompressed = name.endsWith(GZIP_SUFFIX) && !names.includes(name.replace(GZIP_SUFFIX, OPEN_SUFFIX));
      if (isCompressed || name.endsWith(OPEN_SUFFIX)) this.unfinished.set(join(this.workFolder, name), isCompressed);
    }
    await this.finishFiles();
  }

  append(avps: AvpList): void {
    const record = encodeRecord(this.clock.now(), avps);
    if (this.waiting.length === 0 && this.write(record)) return;
    if (this.waitingBytes + record.length > MAX_WAITING_BYTES) {
      this.spill(record);
      return;
    }
    this.waiting.push(record);
    this.waitingBytes += record.length;
  }

  async close(): Promise<void> {
    this.writeWaiting();
    for (const record of this.waiting.splice(0)) this.spill(record);
    this.rollOver();
    await this.finishFiles();
    this.retryTimer?.cancel();
    this.unlock?.();
  }

  private write(record: Buffer): boolean {
    const { maxBytes, maxRecords, syncIntervalMs } = this.options;
    let file: OpenFile;
    try {
      file = this.file ?? this.openFile();
      file.append(record);
    } catch (error) {
      this.raise('write', error);
      return false;
    }
    file.records++;
    this.counts.written++;
    if ((maxBytes > 0 && file.size >= maxBytes) || file.records === maxRecords) this.rollOver();
    else if (syncIntervalMs > 0) this.syncTimer ??= this.clock.after(syncIntervalMs, () => this.sync());
    return true;
  }

  private openFile(): OpenFile {
    const { node, maxAgeMs, syncIntervalMs } = this.options;
    const now = this.clock.now();
    this.unlock ??= lockFolder(this.workFolder);
    this.file = new OpenFile(this.nextPath(now), encodeHeader(now, node.name, node.id), syncIntervalMs === 0);
    if (maxAgeMs > 0) this.ageTimer = this.clock.after(maxAgeMs, () => this.rollOver());
    return this.file;
  }

  /** No name is used twice, even if the clock has gone back. */
  private nextPath(now: number): string {
    const { node, directory } = this.options;
    this.lastNameTime = Math.max(Math.floor(now), this.lastNameTime + 1);
    const name = `cdr_${node.name.replace(/[^\w.-]/g, '-')}_${node.id}_${this.lastNameTime}`;
    const isTaken = existsSync(join(directory, `${name}.log`)) || existsSync(join(directory, name + GZIP_SUFFIX));
    return isTaken ? this.nextPath(now) : join(this.workFolder, name + OPEN_SUFFIX);
  }

  private sync(): void {
    this.syncTimer = undefined;
    this.file?.flush().catch((error) => this.raise('write', error));
  }

  private rollOver(): void {
    const { file } = this;
    this.ageTimer?.cancel();
    this.syncTimer?.cancel();
    this.file = this.syncTimer = undefined;
    if (!file) return;
    let isComplete = file.records > 0;
    try {
      file.append(encodeFooter({ timeMs: this.clock.now(), records: file.records, recovered: false, tornBytes: 0 }));
    } catch {
      // Recovery adds the footer once there is room for it.
      isComplete = false;
    }
    const closed = file.close().catch((error) => this.raise('finish', error));
    this.finishing = this.finishing.then(() => closed).then(() => void this.unfinished.set(file.path, isComplete));
    void this.finishFiles();
  }

  private finishFiles(): Promise<void> {
    this.finishing = this.finishing.then(async () => {
      try {
        for (const [path, isComplete] of this.unfinished) {
          await this.finishFile(path, isComplete);
          this.unfinished.delete(path);
        }
        this.clear('finish');
      } catch (error) {
        this.raise('finish', error);
      }
    });
    return this.finishing;
  }

  private async finishFile(path: string, isComplete: boolean): Promise<void> {
    // An earlier attempt may have failed after it had compressed or moved the file.
    const source = [path, path.replace(/\.tmp$/, GZIP_SUFFIX)].find((each) => existsSync(each));
    if (source === undefined) return;
    if (!isComplete && source === path) {
      const { records, tornBytes, tornFile, isKept } = await recover(path, this.clock.now());
      if (tornBytes > 0) this.counts.torn++;
      const message = `recovered a record file that was left open${tornBytes > 0 ? '; its tail was torn' : ''}`;
      this.log[tornBytes > 0 ? 'error' : 'warn']({ file: path, records, tornBytes, tornFile }, message);
      if (!isKept) return;
    }
    await publish(source, this.options.directory, this.options.gzip);
    this.counts.files++;
  }

  private writeWaiting(): void {
    const stuckAt = this.waiting.findIndex((record) => !this.write(record));
    for (const record of this.waiting.splice(0, stuckAt < 0 ? this.waiting.length : stuckAt))
      this.waitingBytes -= record.length;
    if (stuckAt < 0) this.clear('write');
  }

  private raise(kind: 'write' | 'finish', error: unknown): void {
    const fault = `cannot ${kind} records in ${this.options.directory}: ${messageOf(error)}`;
    if (!this.faults.has(kind)) this.log.error({ alarm: 'records' }, fault);
    this.faults.set(kind, fault);
    this.retryTimer ??= this.clock.after(RETRY_MS, () => {
      this.retryTimer = undefined;
      this.writeWaiting();
      void this.finishFiles();
    });
  }

  private clear(kind: 'write' | 'finish'): void {
    if (this.faults.delete(kind) && this.faults.size === 0)
      this.log.info({ alarm: 'records' }, 'records are being written again');
  }

  private spill(record: Buffer): void {
    this.counts.spilled++;
    this.log.error(
      { alarm: 'records', record: record.toString('base64') },
      'a record could not be written, and is only here',
    );
  }
}
