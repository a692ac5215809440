import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { AvpList } from '../../../runtime/protocols/diameter/codec/avp-list.ts';
import { encodeAvps } from '../../../runtime/protocols/diameter/codec/encode.ts';
import { STANDARD_DICTIONARY } from '../../../runtime/protocols/diameter/dictionary/dictionary.ts';
import { avpsOf } from '../../../runtime/records/list/listed-record.ts';
import { readRecordFile } from '../../../runtime/records/read-file.ts';
import { RecordLog } from '../../../runtime/records/record-log.ts';

/** `onEnd` is given the function that removes it. */
export function scratchFolder(onEnd) {
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-records-'));
  onEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const recordOf = (avps, dictionary = STANDARD_DICTIONARY) =>
  new AvpList(encodeAvps(avps, dictionary), dictionary);
export const numbered = (number) => recordOf({ 'OC-Call-Id': String(number), 'OC-Plan-Id': 'x'.repeat(200) });

export async function openLog(directory, options = {}, clock = systemHost.clock) {
  const logged = [];
  const note = (details, message) => logged.push({ ...details, message });
  const defaults = {
    node: { name: 'east', id: 7 },
    maxBytes: 0,
    maxRecords: 0,
    maxAgeMs: 0,
    gzip: false,
    syncIntervalMs: 1000,
  };
  const log = new RecordLog({ directory, ...defaults, ...options }, clock, {
    ...silentLogger,
    warn: note,
    error: note,
  });
  await log.start(true);
  return Object.assign(log, { logged });
}

export const finishedFiles = (directory) =>
  readdirSync(directory)
    .filter((name) => name !== '.open')
    .sort()
    .map((name) => join(directory, name));

export async function entriesOf(path) {
  const entries = [];
  for await (const batch of readRecordFile(path)) entries.push(...batch);
  return entries;
}

/** For each finished file: the number of each record, and the cause of any damage. */
export async function numbersIn(directory) {
  const files = await Promise.all(finishedFiles(directory).map(entriesOf));
  return files.map((entries) =>
    entries.flatMap((entry) =>
      entry.kind === 'record' ? Number(avpsOf(entry, STANDARD_DICTIONARY).get('OC-Call-Id')) : (entry.cause ?? []),
    ),
  );
}

export const upTo = (count) => Array.from({ length: count }, (_, index) => index);
