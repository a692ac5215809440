import { closeSync, fdatasync, fdatasyncSync, fsyncSync, ftruncateSync, openSync, rmSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';

const flushData = promisify(fdatasync);

/** The file that is being written. An entry is in it whole, or not at all. */
export class OpenFile {
  size = 0;
  records = 0;
  private readonly descriptor: number;
  private flushing: Promise<unknown> = Promise.resolve();

  constructor(
    readonly path: string,
    header: Buffer,
    private readonly isSynchronous: boolean,
  ) {
    this.descriptor = openSync(path, 'wx', 0o640);
    try {
      this.append(header);
      const folder = openSync(dirname(path), 'r');
      fsyncSync(folder);
      closeSync(folder);
    } catch (error) {
      closeSync(this.descriptor);
      rmSync(path);
      throw error;
    }
  }

  /** The system has the bytes when this returns, so they outlive the process. */
  append(bytes: Buffer): void {
    try {
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.size + done);
      if (this.isSynchronous) fdatasyncSync(this.descriptor);
    } catch (error) {
      ftruncateSync(this.descriptor, this.size);
      throw error;
    }
    this.size += bytes.length;
  }

  flush(): Promise<void> {
    const flushed = this.flushing.then(() => flushData(this.descriptor));
    this.flushing = flushed.catch(() => {});
    return flushed;
  }

  async close(): Promise<void> {
    try {
      await this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }
}
