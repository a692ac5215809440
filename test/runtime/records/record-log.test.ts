import { execFile, spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { VirtualHost } from '../../../runtime/host/virtual/virtual-host.ts';
import { encodeFooter, encodeHeader, encodeRecord } from '../../../runtime/records/format.ts';
import { ForeignFileError, Scanner } from '../../../runtime/records/scanner.ts';
import { Program, SIGNALBOX } from '../../support/namespace.ts';
import { testWith } from '../../support/system-tools.ts';
import { entriesOf, finishedFiles, numbered, numbersIn, openLog, recordOf, scratchFolder, upTo } from './fixtures.ts';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const WRITER = [...SIGNALBOX.slice(0, -1), pathOf('writer-process.ts')];
const HEADER = encodeHeader(1, 'east', 7);
const RECORDS = upTo(3).map((number) => encodeRecord(2, numbered(number)));
const FOOTER = encodeFooter({ timeMs: 3, records: 3, recovered: false, tornBytes: 0 });
const WHOLE = Buffer.concat([HEADER, ...RECORDS, FOOTER]);

test('a file is what the published schema says', async () => {
  const directory = scratchFolder(onTestFinished);
  const log = await openLog(directory, {}, new VirtualHost().clock);
  log.append(recordOf({ 'User-Name': 'ann', 'OC-Charging-Result': -1 }));
  expect(finishedFiles(directory)).toEqual([]);
  await log.close();
  const [path] = finishedFiles(directory);
  const CdrFile = protobuf.loadSync(pathOf('../../../docs/cdr-file.proto')).lookupType('signalbox.cdr.v1.CdrFile');
  expect(basename(path)).toBe('cdr_east_7_1893499200000.log');
  expect(CdrFile.toObject(CdrFile.decode(readFileSync(path)), { longs: Number })).toMatchObject({
    header: { format: 'signalbox-cdr', version: 1, timeMs: 1893499200000, nodeName: 'east', nodeId: 7 },
    records: [
      {
        timeMs: 1893499200000,
        cdr: {
          avps: [
            { avpData: Buffer.from('000000014000000b616e6e00', 'hex'), interfaceName: 'Ro', specRevision: 'vcb0' },
            {
              avpData: Buffer.from('000003ee8000001000004d60ffffffff', 'hex'),
              interfaceName: 'Ext',
              specRevision: 'Ext',
            },
          ],
        },
      },
    ],
    footer: { records: 1, recovered: false, tornBytes: 0 },
  });
});

test.each([{ maxRecords: 2 }, { maxBytes: 500 }, { maxAgeMs: 1500 }, { maxRecords: 2, gzip: true, syncIntervalMs: 0 }])(
  'files roll over: %j',
  async (options) => {
    const directory = scratchFolder(onTestFinished);
    const { clock } = new VirtualHost();
    const log = await openLog(directory, options, clock);
    for (const number of upTo(5)) {
      log.append(numbered(number));
      await clock.advance(1000);
    }
    await log.close();
    expect(await numbersIn(directory)).toEqual([[0, 1], [2, 3], [4]]);
    expect(finishedFiles(directory)[0]).toMatch(options.gzip ? /\.log\.gz$/ : /\.log$/);
    expect([readdirSync(join(directory, '.open/7')), clock.pendingTimers]).toEqual([[], 0]);
  },
);

describe('after a crash', () => {
  async function restartWith(files) {
    const directory = scratchFolder(onTestFinished);
    mkdirSync(join(directory, '.open/7'), { recursive: true });
    for (const [name, bytes] of Object.entries(files)) writeFileSync(join(directory, '.open/7', name), bytes);
    const log = await openLog(directory);
    await log.close();
    return { directory, log, numbers: await numbersIn(directory) };
  }

  test.each([
    ['half a record', RECORDS[2].subarray(0, 100)],
    ['one byte', RECORDS[2].subarray(0, 1)],
    ['zeros, as a power cut leaves', Buffer.alloc(4096)],
    ['half a footer', FOOTER.subarray(0, 5)],
  ])('a tail of %s is cut off, kept and reported', async (_name, tail) => {
    const { directory, log, numbers } = await restartWith({
      'a.tmp': Buffer.concat([HEADER, RECORDS[0], RECORDS[1], tail]),
    });
    expect(numbers).toEqual([[0, 1]]);
    expect(log.logged).toMatchObject([
      { records: 2, tornBytes: tail.length, message: expect.stringContaining('torn') },
    ]);
    expect(readFileSync(log.logged[0].tornFile)).toEqual(tail);
    expect((await entriesOf(finishedFiles(directory)[0])).at(-1)).toMatchObject({
      recovered: true,
      tornBytes: tail.length,
    });
  });

  test.each([
    ['before it was compressed', { 'a.tmp': WHOLE }],
    ['while it was compressed', { 'a.tmp': WHOLE, 'a.log.gz': gzipSync(WHOLE).subarray(0, 30) }],
    ['before it was moved', { 'a.log.gz': gzipSync(WHOLE) }],
    ['beside files with nothing in them', { 'a.tmp': WHOLE, 'b.tmp': HEADER, 'c.tmp': '' }],
  ])('a file that was complete appears once: %s', async (_name, files) => {
    expect((await restartWith(files)).numbers).toEqual([[0, 1, 2]]);
  });

  test('records behind a hole are kept', async () => {
    const { numbers } = await restartWith({
      'a.tmp': Buffer.concat([HEADER, RECORDS[0], Buffer.alloc(99), RECORDS[2]]),
    });
    expect(numbers).toEqual([[0, 'no record starts here', 2]]);
  });

  test('kill -9 loses no record, and a second writer is refused while the first lives', async () => {
    const folder = scratchFolder(onTestFinished);
    const directory = join(folder, 'records');
    const writer = new Program(spawn(WRITER[0], [...WRITER.slice(1), 'forever', folder], { detached: true }));
    onTestFinished(() => writer.stop());
    await writer.printed(/^1000$/m);
    await expect(openLog(directory)).rejects.toThrow(`process ${writer.child.pid} is using it`);
    await writer.stop('SIGKILL');
    await (await openLog(directory)).close();
    const numbers = (await numbersIn(directory)).flat();
    expect(numbers).toEqual(upTo(numbers.length));
    expect(numbers.length, writer.output.slice(-900)).toBeGreaterThan(Number(writer.output.trim().split('\n').at(-1)));
  }, 60_000);
});

testWith('unshare', 'mount', 'network namespaces')(
  'a full disk raises the alarm, and no record is lost',
  async () => {
    const folder = scratchFolder(onTestFinished);
    const script = 'mount -t tmpfs -o size=1m none "$0" && exec "$@"';
    const { stdout } = await promisify(execFile)('unshare', [
      '-m',
      'sh',
      '-c',
      script,
      folder,
      ...WRITER,
      'full',
      folder,
    ]);
    const { whileFull, logged, numbers } = JSON.parse(stdout);
    expect(whileFull.fault).toContain('no space left');
    expect(whileFull.waiting).toBeGreaterThan(250);
    expect(logged[0].alarm).toBe('records');
    expect(numbers).toEqual(upTo(400));
  },
  60_000,
);

test('records that the disk never takes end up in the log', async () => {
  const directory = scratchFolder(onTestFinished);
  const log = await openLog(directory, {}, new VirtualHost().clock);
  renameSync(join(directory, '.open'), join(directory, 'moved'));
  log.append(numbered(1));
  await log.close();
  expect(log.counts).toMatchObject({ written: 0, spilled: 1 });
  expect(Buffer.from(log.logged.at(-1).record, 'base64')).toEqual(encodeRecord(1893499200000, numbered(1)));
});

test('damage anywhere, read in pieces of any size, never changes a record or hides the others', () => {
  const edits = fc.tuple(fc.nat(WHOLE.length - 1), fc.integer({ min: 1, max: 255 }), fc.integer({ min: 1, max: 400 }));
  const sound = (entries) =>
    entries.filter(({ kind }) => kind === 'record').map(({ avps }) => avps[0].data.toString('hex'));
  const originals = sound([...new Scanner().push(WHOLE)]);
  const property = fc.property(edits, ([at, mask, size]) => {
    const bytes = Buffer.from(WHOLE);
    bytes[at] ^= mask;
    const scanner = new Scanner();
    const entries = [];
    try {
      for (let start = 0; start < bytes.length; start += size)
        entries.push(...scanner.push(bytes.subarray(start, start + size)));
      entries.push(...scanner.push());
    } catch (error) {
      return error instanceof ForeignFileError && at < HEADER.length;
    }
    const found = sound(entries);
    const isReported = found.length === 3 || entries.some(({ kind }) => kind === 'damage');
    return at < HEADER.length || (found.length >= 2 && isReported && found.every((each) => originals.includes(each)));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
