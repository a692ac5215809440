import { statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { messageOf, UserError } from '../../host/errors.ts';
import { loadDictionary } from '../../protocols/diameter/dictionary/dictionary-file.ts';
import type { FileEntry } from '../../records/format.ts';
import { isoTime } from '../../records/list/form.ts';
import { avpsOf } from '../../records/list/listed-record.ts';
import { readRecordFile } from '../../records/read-file.ts';
import { ExitStatus, UsageError } from '../command.ts';
import { expandFolders, filterOf, formOf, type ListOptions, sizeLimitOf } from './options.ts';
import { Progress } from './progress.ts';

export async function run(operands: string[], options: ListOptions): Promise<number> {
  const dictionary = loadDictionary(expandFolders(options.extensionAvps ?? [], /^(?!DiameterExtensions\.).*\.ya?ml$/));
  const form = formOf(options, dictionary);
  const isWanted = filterOf(options, dictionary);
  const sizeLimit = sizeLimitOf(options);
  const paths = expandFolders(operands, /\.log(\.gz)?$/);
  const output = await openOutput(options.outputFile, paths);
  const isSparse = Boolean(options.outputFile ?? options.cdrFilter ?? options.filterByIcid);
  const progress = new Progress(
    paths.reduce((sum, path) => sum + sizeOf(path), 0),
    isSparse || !process.stdout.isTTY,
  );
  let records = 0;
  let bytesBefore = 0;

  const textOf = (entry: FileEntry): string => {
    if (entry.kind === 'header') return (options.header && form.header?.(entry)) || '';
    if (entry.kind === 'footer') return (options.footer && form.footer?.(entry)) || '';
    records++;
    const avps = avpsOf(entry, dictionary);
    return isWanted(avps) ? form.record(entry, avps) : '';
  };

  /** Gives the text to print and the faults, in the order in which they come. */
  async function* list(path: string): AsyncGenerator<string | Error> {
    try {
      for await (const batch of readRecordFile(path, {
        sizeLimit,
        progress: (bytes) => progress.update(bytesBefore + bytes, records),
      })) {
        let text = '';
        for (const entry of batch) {
          try {
            if (entry.kind === 'damage') throw new Error(entry.cause);
            text += textOf(entry);
          } catch (error) {
            yield text;
            text = '';
            const place =
              entry.kind === 'damage' ? `at byte ${entry.offset}` : `the record of ${isoTime(entry.timeMs)}`;
            yield new Error(`${place}: ${messageOf(error)}`);
          }
        }
        yield text;
      }
    } catch (error) {
      yield (error as NodeJS.ErrnoException).code === 'ENOENT' ? new Error('there is no such file') : (error as Error);
    }
  }

  try {
    if (options.header && output.isNew) await output.write(form.heading ?? '');
    for (const path of paths) {
      for await (const item of list(path)) {
        if (item === '') continue;
        if (typeof item !== 'string' || (!options.outputFile && process.stdout.isTTY)) progress.clear();
        if (typeof item === 'string') {
          if (!(await output.write(item))) return ExitStatus.Fine;
        } else if (options.ignoreError) process.stderr.write(`warning: ${path}: ${item.message}\n`);
        else throw new UserError(`${path}: ${item.message} (--ignore-error goes on past this)`);
      }
      bytesBefore += sizeOf(path);
    }
    return ExitStatus.Fine;
  } finally {
    progress.clear();
    await output.close?.();
  }
}

interface Output {
  readonly isNew: boolean;
  /** Waits for the reader, so that memory stays flat. False if the reader has left. */
  write(text: string): Promise<boolean>;
  close?(): Promise<void>;
}

async function openOutput(path: string | undefined, inputs: readonly string[]): Promise<Output> {
  if (path === undefined)
    return {
      isNew: true,
      write: (text) => new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error))),
    };
  const refuse = (error: unknown): never => {
    throw new UserError(`cannot write ${path}: ${messageOf(error)}`);
  };
  const file = await open(path, 'a').catch(refuse);
  const { size, dev, ino } = await file.stat();
  if (
    inputs
      .map((input) => statSync(input, { throwIfNoEntry: false }))
      .some((input) => input?.dev === dev && input.ino === ino)
  ) {
    await file.close();
    throw new UsageError(`--output-file ${path} is one of the files to read`);
  }
  return {
    isNew: size === 0,
    write: (text) => file.appendFile(text).then(() => true, refuse),
    close: () => file.close(),
  };
}

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}
