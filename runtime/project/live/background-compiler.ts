import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import type { Catalogue } from '../../../dsl/catalogue.ts';
import type { Diagnostic } from '../../../dsl/diagnostic.ts';
import type { ProjectImage } from '../../../dsl/link/image.ts';
import type { ListTable } from '../../../dsl/lists/list-table.ts';
import { Compiler } from '../../../dsl/project.ts';
import { type Changes, changedPaths, type Hashes, type Snapshot, withoutTests } from '../snapshot.ts';
import { startWorker } from '../workers.ts';

/** Below this, compiling takes a few milliseconds, and a thread is not worth its memory. */
const LARGE_PROJECT_CHARACTERS = 32 * 1024;

export interface CompileRequest {
  readonly changes: Changes;
  readonly revision: string;
}

export interface CompileResult {
  readonly diagnostics: readonly Diagnostic[];
  readonly image?: ProjectImage | undefined;
}

export interface CompileResponse extends CompileResult {
  /** Left out of the image, because the last image had them. */
  readonly unchangedLists: readonly string[];
}

interface Thread {
  readonly worker: Worker;
  /** The files that it has. */
  hashes: Hashes;
  tables: ReadonlyMap<string, ListTable>;
}

export function isLarge({ files }: Snapshot): boolean {
  return Object.values(withoutTests(files)).reduce((sum, text) => sum + text.length, 0) > LARGE_PROJECT_CHARACTERS;
}

/** Compiles one snapshot at a time: a large one in a thread, so that traffic does not pause. */
export class BackgroundCompiler {
  private readonly local: Compiler;
  private thread: Thread | undefined;

  constructor(private readonly catalogue: Catalogue) {
    this.local = new Compiler(catalogue);
  }

  async compile(snapshot: Snapshot): Promise<CompileResult> {
    if (!isLarge(snapshot)) return this.local.compile(snapshot.files, { revision: snapshot.revision });
    this.thread ??= this.startThread();
    try {
      return await compileIn(this.thread, snapshot);
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    await thread?.worker.terminate();
  }

  private startThread(): Thread {
    const worker = startWorker('project/live/compile-worker', { workerData: { catalogue: this.catalogue } });
    return { worker, hashes: {}, tables: new Map() };
  }
}

async function compileIn(thread: Thread, { files, hashes, revision }: Snapshot): Promise<CompileResult> {
  const changes = Object.fromEntries(changedPaths(thread.hashes, hashes).map((path) => [path, files[path] ?? null]));
  thread.hashes = hashes;
  thread.worker.postMessage({ changes, revision } satisfies CompileRequest);
  const [{ diagnostics, image, unchangedLists }] = (await once(thread.worker, 'message')) as [CompileResponse];
  if (!image) return { diagnostics };
  const tables = new Map([
    ...[...thread.tables].filter(([path]) => unchangedLists.includes(path)),
    ...image.configuration.tables,
  ]);
  thread.tables = tables;
  return { diagnostics, image: { ...image, configuration: { ...image.configuration, tables } } };
}
