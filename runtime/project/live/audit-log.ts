import { appendFile, mkdir, open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { AuditEntry } from '../../admin/wire.ts';
import type { Logger } from '../../host/logger.ts';
import { fileFault } from '../file-errors.ts';

const FORMAT_VERSION = 1;
const TAIL_BYTES = 256 * 1024;

/** Who changed what, and when: a JSON object a line. The gateway only ever appends to it. */
export class AuditLog {
  private readonly path: string;
  private writing = Promise.resolve();

  constructor(
    dataDirectory: string,
    private readonly log: Logger,
  ) {
    this.path = join(dataDirectory, 'audit.jsonl');
  }

  add(entry: AuditEntry): void {
    this.writing = this.writing.then(async () => {
      try {
        await mkdir(dirname(this.path), { recursive: true });
        await appendFile(this.path, `${JSON.stringify({ version: FORMAT_VERSION, ...entry })}\n`);
      } catch (error) {
        this.log.warn({ entry, cause: fileFault(error) }, 'cannot write to the audit log');
      }
    });
  }

  /** The latest entries, newest first. */
  async recent(): Promise<AuditEntry[]> {
    await this.writing;
    const file = await open(this.path).catch(() => undefined);
    if (!file) return [];
    try {
      const position = Math.max((await file.stat()).size - TAIL_BYTES, 0);
      const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(TAIL_BYTES), position });
      return buffer.toString('utf8', 0, bytesRead).split('\n').flatMap(parseLine).reverse();
    } finally {
      await file.close();
    }
  }

  flush(): Promise<void> {
    return this.writing;
  }
}

/** The first line of the tail is cut short, and a crash may have cut another. */
function parseLine(line: string): AuditEntry[] {
  try {
    const { version, ...entry } = JSON.parse(line);
    return version === FORMAT_VERSION ? [entry] : [];
  } catch {
    return [];
  }
}
