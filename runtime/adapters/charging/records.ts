import { join, resolve } from 'node:path';
import { Records } from '../../api/charging/services.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import type { Metric } from '../../gateway/metrics.ts';
import { defineSubsystem } from '../../gateway/subsystem.ts';
import { AvpList } from '../../protocols/diameter/codec/avp-list.ts';
import { describeAvps } from '../../protocols/diameter/codec/describe.ts';
import { encodeAvps } from '../../protocols/diameter/codec/encode.ts';
import { STANDARD_DICTIONARY } from '../../protocols/diameter/dictionary/dictionary.ts';
import type { RecordLog } from '../../records/record-log.ts';
import { DIAMETER_SUBSYSTEM } from './diameter.ts';

export const RECORDS_SUBSYSTEM = defineSubsystem({
  section: 'records',
  schema: {
    type: 'object',
    description: 'The files that charging records are written to.',
    properties: {
      directory: {
        type: 'string',
        description: 'Where finished files appear. By default `records` in the data folder.',
      },
      maxBytes: {
        type: 'integer',
        minimum: 0,
        default: 100000000,
        description: 'A file is finished at this size before compression; 0 for no limit.',
      },
      maxRecords: {
        type: 'integer',
        minimum: 0,
        default: 0,
        description: 'A file is finished at this many records; 0 for no limit.',
      },
      maxAgeMs: {
        type: 'integer',
        minimum: 0,
        default: 600000,
        description: 'A file is finished this long after its first record; 0 for no limit.',
      },
      gzip: { type: 'boolean', default: false, description: 'Whether finished files are compressed.' },
      syncIntervalMs: {
        type: 'integer',
        minimum: 0,
        default: 1000,
        description:
          'The most that a power cut can lose. With 0, each record is on the disk before its script goes on.',
      },
    },
    additionalProperties: false,
  },
  startsByDefault: true,
  async start(config, gateway) {
    const { dataDirectory, engine, host, log, node } = gateway;
    const dictionary = gateway.running(DIAMETER_SUBSYSTEM)?.node.local.dictionary ?? STANDARD_DICTIONARY;
    /** Hear of each record as it is written. */
    const listeners: ((record: AvpList) => void)[] = [];
    let files: RecordLog | undefined;
    if (dataDirectory !== undefined) {
      const { RecordLog } = await import('../../records/record-log.ts');
      const directory = resolve(gateway.directory, config.directory ?? join(dataDirectory, 'records'));
      files = new RecordLog({ ...config, directory, node }, host.clock, log);
      await files.start(config.directory !== undefined);
    }
    engine.provide(Records, ({ session }) => ({
      write(avps) {
        const record = new AvpList(encodeAvps(avps, dictionary), dictionary);
        files?.append(record);
        for (const listener of listeners) listener(record);
        (session as LiveSession).observer?.message({
          direction: 'out',
          protocol: 'record',
          party: 'records',
          summary: 'CDR',
          detail: describeAvps(record),
        });
      },
    }));
    return {
      listeners,
      metrics: files ? metricsOf(files) : [],
      unready: () => (files?.fault === undefined ? [] : [files.fault]),
      stop: async () => files?.close(),
    };
  },
});

function metricsOf(files: RecordLog): Metric[] {
  const { counts } = files;
  return [
    { name: 'records_written_total', type: 'counter', help: 'Records written to files.', read: () => counts.written },
    { name: 'records_files_total', type: 'counter', help: 'Record files finished.', read: () => counts.files },
    {
      name: 'records_alarm',
      type: 'gauge',
      help: '1 while records cannot be written.',
      read: () => Number(files.fault !== undefined),
    },
    {
      name: 'records_waiting',
      type: 'gauge',
      help: 'Records in memory that the disk has refused so far.',
      read: () => files.waiting.length,
    },
    {
      name: 'records_spilled_total',
      type: 'counter',
      help: 'Records that could be written only to the log.',
      read: () => counts.spilled,
    },
    {
      name: 'records_torn_files_total',
      type: 'counter',
      help: 'Files recovered with a torn tail.',
      read: () => counts.torn,
    },
  ];
}
