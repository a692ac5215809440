import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Papa from 'papaparse';
import { afterAll, expect, test, vi } from 'vitest';
import { runCli } from '../../../runtime/cli/program.ts';
import { encodeMessage } from '../../../runtime/protocols/diameter/codec/message.ts';
import { loadDictionary } from '../../../runtime/protocols/diameter/dictionary/dictionary-file.ts';
import { encodeFooter, encodeHeader, encodeRecord } from '../../../runtime/records/format.ts';
import { HEADER, SMS_DEBIT } from '../protocols/diameter/samples.ts';
import { recordOf, scratchFolder } from './fixtures.ts';

const folder = scratchFolder(afterAll);
const TIME = Date.UTC(2040, 0, 1);

function save(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const fileOf = (...records) =>
  Buffer.concat([
    encodeHeader(TIME, 'east', 7),
    ...records.map((record) => encodeRecord(TIME, record)),
    encodeFooter({ timeMs: TIME, records: records.length, recovered: false, tornBytes: 0 }),
  ]);
const call = (id, icid) =>
  recordOf({ 'IMS-Information': { 'User-Session-Id': id, 'IMS-Charging-Identifier': icid }, 'OC-Call-Type': 'MOC' });
const CALLS = fileOf(call('one', 'icid-b'), call('two', 'icid-a'), call('three', 'icid-b'));
const calls = save('calls.log', CALLS);

async function signalbox(...args) {
  const result = { stdout: '', stderr: '' };
  const spies = ['stdout', 'stderr'].map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
      result[name] += text;
      done?.();
      return true;
    }),
  );
  const status = await runCli(args).finally(() => spies.map((spy) => spy.mockRestore()));
  return { status, ...result };
}
const list = (...args) => signalbox('cdr', 'list', ...args);
const IDS = ['--format', 'csv', '--no-header', '--columns', 'User-Session-Id'];
const idsIn = ({ stdout }) => Papa.parse(stdout, { skipEmptyLines: true, delimiter: ',' }).data.map(([, id]) => id);

test('text', async () => {
  const path = save('one.log', fileOf(call('a\x1b[2Jb', 'icid-a')));
  expect((await list(path)).stdout).toBe(`2040-01-01T00:00:00.000Z Header {
  format=signalbox-cdr,
  version=1,
  nodeName=east,
  nodeId=7
}
2040-01-01T00:00:00.000Z AvpCdr {
  avps=[
    IMS-Information(Ro,vcb0)[
      User-Session-Id[a\\x1b[2Jb],
      IMS-Charging-Identifier[icid-a]
    ],
    OC-Call-Type(Ext,Ext)[MOC(1)]
  ]
}
2040-01-01T00:00:00.000Z Footer {
  records=1
}
`);
  const { stdout } = await list('--no-header', '--no-footer', '--no-protocol', path);
  expect(stdout).toContain('OC-Call-Type[MOC(1)]');
  expect(stdout).not.toMatch(/Header|Footer|vcb0/);
});

test('JSON Lines keeps 64-bit values exact', async () => {
  const { stdout } = await list(
    '--format',
    'jsonl',
    save('big.log', fileOf(recordOf({ 'OC-Cumulative-Granted': 2n ** 63n - 1n }))),
  );
  expect(JSON.parse(stdout)).toEqual({
    time: '2040-01-01T00:00:00.000Z',
    avps: { 'OC-Cumulative-Granted': '9223372036854775807' },
  });
});

test('no CSV cell can become a formula', async () => {
  const texts = ['=1+1', '+1+1', '-1+1', '@SUM(A1)', '\t=1', ' =1', '=1\n+1', 'a;=1', 'a,"b"', '-1'];
  const path = save('formulas.log', fileOf(...texts.map((text) => call(text, 'x'))));
  expect(idsIn(await list(...IDS, path))).toEqual([
    "'=1+1",
    "'+1+1",
    "'-1+1",
    "'@SUM(A1)",
    "'\t'=1",
    "' =1",
    "'=1\n'+1",
    "a;'=1",
    'a,"b"',
    '-1',
  ]);
});

test.each([
  [
    ['--filter-by-icid', 'icid-b'],
    ['one', 'three'],
  ],
  [
    ['--cdr-filter', 'User-Session-Id=^t'],
    ['two', 'three'],
  ],
  [['--cdr-filter', '/IMS-Information/User-Session-Id=^t', '--cdr-filter', 'ims-charging-identifier=b$'], ['three']],
  [['--cdr-filter', '/User-Session-Id=.'], []],
])('%j', async (filters, ids) => expect(idsIn(await list(...IDS, ...filters, calls))).toEqual(ids));

test('--list-icids, over a folder of plain and compressed files', async () => {
  mkdirSync(join(folder, 'day'));
  save('day/1.log.gz', gzipSync(CALLS));
  save('day/2.log', fileOf(call('four', 'icid-a'), call('five', 'icid-c')));
  expect((await list('--list-icids', join(folder, 'day'))).stdout).toBe('icid-b\nicid-a\nicid-c\n');
});

test('--output-file appends, with one heading, and never to an input', async () => {
  const output = join(folder, 'out.csv');
  for (const _ of [1, 2])
    expect(await list('--format', 'csv', '--output-file', output, calls)).toMatchObject({ status: 0, stdout: '' });
  expect(
    readFileSync(output, 'utf8')
      .trim()
      .split('\r\n')
      .map((row) => row.slice(0, 4)),
  ).toEqual(['time', ...Array(6).fill('2040')]);
  expect((await list('--output-file', calls, calls)).status).toBe(2);
  expect(readFileSync(calls)).toEqual(CALLS);
});

test.each([
  [
    'a changed byte',
    Buffer.from(CALLS.toString('latin1').replace('two', 'owt'), 'latin1'),
    /at byte \d+: a record is damaged: its checksum/,
    ['one'],
    ['one', 'three'],
  ],
  ['a torn tail', CALLS.subarray(0, -30), /the tail is torn/, ['one', 'two'], ['one', 'two']],
  ['no footer', CALLS.subarray(0, -15), /there is no footer/, ['one', 'two', 'three'], ['one', 'two', 'three']],
  ['a cut gzip', gzipSync(CALLS).subarray(0, 20), /the compression is damaged/, [], []],
  ['another kind of file', 'time,number\n', /not a Signalbox record file/, [], []],
  ['an empty file', '', /it is empty/, [], []],
  [
    'a later version',
    Buffer.from(CALLS.toString('latin1').replace('cdr\x10\x01', 'cdr\x10\x02'), 'latin1'),
    /version 2/,
    [],
    [],
  ],
])('%s', async (_name, bytes, fault, before, all) => {
  const path = save('bad.log', bytes);
  const stopped = await list(...IDS, path, calls);
  expect([stopped.status, idsIn(stopped), stopped.stderr]).toEqual([1, before, expect.stringMatching(fault)]);
  const ignored = await list(...IDS, '--ignore-error', path, calls);
  expect([ignored.status, idsIn(ignored), ignored.stderr]).toEqual([
    0,
    [...all, 'one', 'two', 'three'],
    expect.stringContaining(path),
  ]);
});

test.each([
  [['--cdr-filter', 'User-Sesion-Id=x'], 2, 'did you mean User-Session-Id?'],
  [['--cdr-filter', 'User-Session-Id=('], 2, 'Invalid regular expression'],
  [['--cdr-filter', 'User-Session-Id'], 2, 'takes FIELD=REGEX'],
  [['--size-limit', '64MB'], 2, 'a number of bytes'],
  [['--size-limit', '50'], 1, 'over the size limit'],
  [['missing.log'], 1, 'missing.log: there is no such file'],
])('%j is refused', async (args, status, fault) =>
  expect(await list(...args, calls)).toMatchObject({ status, stderr: expect.stringContaining(fault) }),
);

const OWN = 'vendor: 32473\navps:\n  Example-Tariff: { code: 1, type: UTF8String }\n';
const PROFILES = `!profiles
DiameterExtension-AVP:
  imports: null
  profiles:
    ? ''
    : { AvpCode: 0, AvpName: null, AvpType: null, VendorId: 0 }
    OC-Call-Id: { AvpCode: 1029, AvpName: OC-Call-Id, AvpType: UTF8String, MandatoryRule: 1, VendorId: 19808 }
    Example-Tariff: { AvpCode: 1, AvpName: Example-Tariff, AvpType: UTF8String, MandatoryRule: 1, VendorId: 32473 }
`;

test.each([
  ['our form', OWN],
  ['UTF-16 with CRLF', Buffer.from(`\ufeff${OWN.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ["Sentinel's form", PROFILES],
])('extension AVPs in %s', async (_name, content) => {
  const yaml = save('avps.yaml', content);
  const path = save('own.log', fileOf(recordOf({ AVP: { 'Example-Tariff': 'gold' } }, loadDictionary([yaml]))));
  expect((await list('--no-protocol', path)).stdout).toContain(
    'Undefined-AVP[code=1,vendor=32473,hex=67 6f 6c 64,ascii=gold]',
  );
  expect((await list('--extension-avps', yaml, path)).stdout).toContain('Example-Tariff(Ext,Ext)[gold]');
});

test.each([
  [OWN.replace('UTF8String', 'Text'), /bad\.yaml:3:\d+: .*type/],
  [`${OWN}  Example-Other: { code: 1, type: Time }\n`, /bad\.yaml:4:3: Example-Other clashes with Example-Tariff/],
  [OWN.replace('Example-Tariff', 'Session-Id'), /Session-Id clashes with Session-Id, AVP 263/],
])('a faulty dictionary is refused with its place', (text, fault) =>
  expect(() => loadDictionary([save('bad.yaml', text)])).toThrow(fault),
);

test('decode --layer diameter', async () => {
  const hex = encodeMessage(HEADER, SMS_DEBIT).bytes.toString('hex');
  expect(JSON.parse((await signalbox('decode', '--layer', 'diameter', hex)).stdout).avps).toMatchObject({
    'Subscription-Id': SMS_DEBIT['Subscription-Id'],
  });
  expect(await signalbox('decode', '--layer', 'diameter', hex.slice(0, 80))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('but has 40'),
  });
});
