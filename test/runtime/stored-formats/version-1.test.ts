/** `v1` is a data folder of the first release. Every later release must open it: never change it to suit the code. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { open } from 'lmdb';
import { decodeSmsRoute } from 'signalbox';
import { describe, expect, onTestFinished, test } from 'vitest';
import { StoredTexts } from '../../../runtime/cluster/stored-texts.ts';
import { Gateway } from '../../../runtime/gateway/gateway.ts';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { VirtualHost } from '../../../runtime/host/virtual/virtual-host.ts';
import { PeerGroup } from '../../../runtime/lab/peer-group.ts';
import { withDefaults } from '../../../runtime/lab/sections.ts';
import { AuditLog } from '../../../runtime/project/live/audit-log.ts';
import { History } from '../../../runtime/project/live/history.ts';
import { loadProject } from '../../../runtime/project/load-project.ts';
import { describeAvps } from '../../../runtime/protocols/diameter/codec/describe.ts';
import { STANDARD_DICTIONARY } from '../../../runtime/protocols/diameter/dictionary/dictionary.ts';
import { avpsOf } from '../../../runtime/records/list/listed-record.ts';
import { FORMAT_ROW, REGISTRATION_DATA } from '../../../runtime/stores/tables.ts';
import { Scenarios } from '../../../runtime/testing/scenario.ts';
import { until } from '../../support/namespace.ts';
import { entriesOf, finishedFiles, openLog, scratchFolder } from '../records/fixtures.ts';
import { emptySnapshot, openServices, revisions, todaysCql } from './open.ts';
import * as samples from './samples.ts';

const { MSISDN, NODE, REGISTRATION, WRITTEN_AT } = samples;
const FIXTURE = join(import.meta.dirname, 'v1');
const scenarios = new Scenarios(await loadProject('scripts/relay'));

function dataFolder() {
  const folder = scratchFolder(onTestFinished);
  cpSync(FIXTURE, folder, { recursive: true });
  for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith('.mdb.gz'))) {
    writeFileSync(join(folder, name.slice(0, -3)), gunzipSync(readFileSync(join(folder, name))));
  }
  return folder;
}

/** A gateway on the folder, with a charging server and a collector. */
async function startGateway(dataDirectory) {
  const scenario = scenarios.of({ peers: { ocs: {}, cdf: {} } });
  const peers = new PeerGroup(systemHost, new Map());
  const configured = {};
  onTestFinished(() => peers.stop());
  await peers.start(scenario.peers, configured);
  const sections = withDefaults(configured, dataDirectory);
  const setting = { host: systemHost, log: silentLogger, node: NODE, dataDirectory, sections };
  const gateway = await Gateway.start({ ...scenario.options, ...setting });
  onTestFinished(() => gateway.stop());
  return (message) => peers.messages.filter(({ name }) => name === message).map(({ data }) => data);
}

describe('version 1 is read whole', () => {
  test('the LMDB store, with its lifetimes', async () => {
    const host = new VirtualHost({ startTime: WRITTEN_AT });
    const { store, registrations, routes, references, data } = await openServices(dataFolder(), host);
    onTestFinished(() => store.close());
    for (const publicId of REGISTRATION.publicIds) {
      expect(await registrations.lookUp(publicId)).toEqual({ active: [REGISTRATION], inactive: [] });
    }
    expect(await store.get(REGISTRATION_DATA, REGISTRATION.callId)).toMatchObject({
      privateid: REGISTRATION.privateId,
      atcfpathuri: REGISTRATION.atcfPathUri,
      gruu: 'sip:bob@ims.example.com;gr=1',
    });
    const routing = await routes.get(samples.CORRELATION_IMSI);
    expect(routing).toMatchObject({ msisdn: MSISDN, imsi: '001010000000002' });
    expect(decodeSmsRoute(routing)).toEqual(samples.ROUTE);
    expect(await references.next(MSISDN, { maxRetries: 0 })).toEqual({ reference: 3, conflicts: 0 });

    await host.clock.advance(120_000);
    expect(await routes.get(samples.CORRELATION_IMSI)).toBeUndefined();
    await host.clock.advance(1e12);
    expect(await data.get(samples.PROFILES, MSISDN)).toEqual(samples.PROFILE);
  });

  test("a cluster's release, with its canary", async () => {
    const { store, releases } = await openServices(dataFolder(), new VirtualHost());
    onTestFinished(() => store.close());
    const [live, canary] = await revisions();
    const release = await releases.read(await releases.currentKey());
    expect(release).toMatchObject({
      action: 'canary',
      origin: { author: 'ci' },
      revision: live.revision,
      canary: { plan: { ...samples.CANARY, revision: canary.revision } },
    });
    const filesOf = async ({ hashes }) => (await releases.filesOf(release, hashes, await emptySnapshot())).files;
    expect([await filesOf(release), await filesOf(release.canary)]).toEqual([live.files, canary.files]);
  });

  test.each(['.log', '.log.gz'])('a record file, %s', async (suffix) => {
    const entries = await entriesOf(finishedFiles(join(FIXTURE, 'records')).find((path) => path.endsWith(suffix)));
    expect(entries).toMatchObject([
      { kind: 'header', version: 1, nodeName: 'east', nodeId: 7, timeMs: WRITTEN_AT },
      { kind: 'record', timeMs: WRITTEN_AT },
      { kind: 'record', timeMs: WRITTEN_AT },
      { kind: 'footer', records: 2, recovered: false, tornBytes: 0 },
    ]);
    expect(entries.slice(1, 3).map((record) => describeAvps(avpsOf(record, STANDARD_DICTIONARY)))).toEqual([
      samples.RECORDS[0],
      {
        'OC-Session-End-Time': '2040-02-29T23:59:59Z',
        'OC-Charging-Instance': { 'OC-Session-Counter': { 'OC-Cumulative-Granted': '9007199254740993' } },
      },
    ]);
  });

  test('the spools: what was owed is sent, and open debits are undone', async () => {
    const received = await startGateway(dataFolder());
    await until('the spooled requests', () => received('ACR').length >= 2 && received('CCR').length >= 4);
    expect(received('ACR').map(({ avps }) => [avps['Session-Id'], avps['Accounting-Record-Type']])).toEqual([
      ['east.example.net;1;call', 'START_RECORD'],
      ['east.example.net;1;call', 'STOP_RECORD'],
    ]);
    const requests = received('CCR').map(({ avps, type, subscriber }) => `${avps['Session-Id']} ${type} ${subscriber}`);
    expect(requests.sort()).toEqual([
      `east.example.net;1;granted;refund REFUND_ACCOUNT ${MSISDN}`,
      `east.example.net;1;owed DIRECT_DEBITING ${MSISDN}`,
      `east.example.net;1;unanswered DIRECT_DEBITING ${MSISDN}`,
      `east.example.net;1;unanswered;refund REFUND_ACCOUNT ${MSISDN}`,
    ]);
  }, 30_000);

  test('the revision history and the audit log', async () => {
    const folder = dataFolder();
    const history = await History.open(folder, silentLogger);
    const [first, second] = await revisions();
    const changed = ['lists/barred.csv', 'main.featurescript'];
    expect(history.entries).toMatchObject([
      { id: first.revision, source: 'start', time: '2030-01-01T12:00:00.000Z', hashes: first.hashes },
      { id: second.revision, source: 'deploy', ...samples.DEPLOYED, changed, previous: first.revision },
    ]);
    for (const [index, { files }] of [first, second].entries()) {
      const { hashes } = history.entries[index];
      for (const [path, text] of Object.entries(files)) expect(await history.textOf(hashes[path])).toBe(text);
    }
    expect(await new AuditLog(folder, silentLogger).recent()).toEqual([
      { ...samples.DEPLOYED, action: 'deploy', outcome: 'accepted', revision: second.revision, changed },
    ]);
  });

  test("Cassandra's tables are as they were created, since nothing alters them", () => {
    const created = readFileSync(join(FIXTURE, 'cassandra.cql'), 'utf8').split(/;\s*/).filter(Boolean);
    expect(created.length).toBeGreaterThan(9);
    expect(todaysCql()).toEqual(expect.arrayContaining(created));
  });
});

describe('a later version is refused, and left as it is', () => {
  test.each([
    ['store', FORMAT_ROW, [Number.MAX_SAFE_INTEGER, FORMAT_ROW, 99], /the store in .* holds format version 99/],
    ['accounting/7', 'version', 99, /cannot open the spool in .*: its format is version 99/],
    ['charging/7', 'version', 99, /cannot open the spool in .*: its format is version 99/],
  ])('%s', async (name, key, value, refusal) => {
    const folder = dataFolder();
    const root = open({ path: join(folder, name), noSubdir: false });
    await root.openDB({ name: 'format' }).put(key, value);
    await root.close();
    const bytes = () => readFileSync(join(folder, name, 'data.mdb'));
    const before = bytes();
    await expect(startGateway(folder)).rejects.toThrow(refusal);
    expect(bytes().equals(before)).toBe(true);
  });

  test("a cluster's release", async () => {
    const { store, releases } = await openServices(dataFolder(), new VirtualHost());
    onTestFinished(() => store.close());
    const key = await releases.currentKey();
    await new StoredTexts(store).write(key, '{"version":99}');
    await expect(releases.read(key)).rejects.toThrow('a later version of Signalbox has deployed');
  });

  test('a record file, also one that was left open', async () => {
    const bytes = readFileSync(finishedFiles(join(FIXTURE, 'records')).find((path) => path.endsWith('.log')));
    // The version is the field after the format's name: a tag, then the value.
    bytes[bytes.indexOf('signalbox-cdr') + 'signalbox-cdr'.length + 1] = 99;
    const folder = scratchFolder(onTestFinished);
    const path = join(folder, '.open/7/cdr_east_7_1.tmp');
    mkdirSync(join(folder, '.open/7'), { recursive: true });
    writeFileSync(path, bytes);
    await expect(entriesOf(path)).rejects.toThrow('its format is version 99');

    const log = await openLog(folder);
    await log.close();
    expect(log.fault).toContain('its format is version 99');
    expect(readFileSync(path)).toEqual(bytes);
  });

  test('the revision history', async () => {
    const folder = dataFolder();
    const path = join(folder, 'revisions/history.json');
    writeFileSync(path, '{"version":99}');
    await expect(History.open(folder, silentLogger)).rejects.toThrow('was written by a later version of Signalbox');
    expect(readFileSync(path, 'utf8')).toBe('{"version":99}');
    for (const name of readdirSync(join(FIXTURE, 'revisions'))) {
      expect(existsSync(join(folder, 'revisions', name))).toBe(true);
    }
  });
});
