/**
 * Writes the samples in today's formats to a new folder: `tsx --conditions signalbox-source write-fixtures.ts v2`.
 * Run it when a format gets a new version, and keep the older folders and their tests.
 */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { encodeSmsRoute } from 'signalbox';
import { DiskSpool } from '../../../runtime/adapters/charging/spool/disk-spool.ts';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { VirtualHost } from '../../../runtime/host/virtual/virtual-host.ts';
import { AuditLog } from '../../../runtime/project/live/audit-log.ts';
import { History } from '../../../runtime/project/live/history.ts';
import { encodeMessage } from '../../../runtime/protocols/diameter/codec/message.ts';
import { STANDARD_DICTIONARY } from '../../../runtime/protocols/diameter/dictionary/dictionary.ts';
import { LocalNode } from '../../../runtime/protocols/diameter/peer/local-node.ts';
import { openLog, recordOf } from '../records/fixtures.ts';
import { openServices, revisions, todaysCql } from './open.ts';
import * as samples from './samples.ts';

const { NODE, MSISDN } = samples;
const folder = join(import.meta.dirname, process.argv[2]);
const host = new VirtualHost({ startTime: samples.WRITTEN_AT });
const node = new LocalNode(host, { originHost: 'east.example.net', originRealm: 'example.net', applications: [3, 4] });

async function writeStore() {
  const { store, registrations, routes, references, data, releases } = await openServices(folder, host);
  const route = encodeSmsRoute(samples.ROUTE);
  await registrations.put(samples.REGISTRATION, 60);
  await routes.put({ correlationImsi: samples.CORRELATION_IMSI, msisdn: MSISDN, ...route }, 120);
  for (let taken = 0; taken < 3; taken++) await references.next(MSISDN, { maxRetries: 0 });
  await data.put(samples.PROFILES, MSISDN, samples.PROFILE);
  const [live, snapshot] = await revisions();
  const canary = { plan: { ...samples.CANARY, revision: snapshot.revision }, snapshot };
  await releases.replace(undefined, { action: 'canary', origin: { author: 'ci' }, live, canary });
  await store.close();
}

async function writeRecords() {
  for (const gzip of [false, true]) {
    const log = await openLog(join(folder, 'records'), { node: NODE, gzip }, host.clock);
    for (const avps of samples.RECORDS) log.append(recordOf(avps));
    await log.close();
  }
  rmSync(join(folder, 'records/.open'), { recursive: true });
}

async function writeSpool(name, shelves) {
  const spool = await DiskSpool.open(join(folder, name, String(NODE.id)), host.clock, silentLogger);
  for (const [shelfName, entries] of Object.entries(shelves)) {
    const shelf = spool.shelf(shelfName);
    await Promise.all(entries.map((entry, index) => shelf.put(index + 1, entry)));
  }
  await spool.close();
}

function accountingRequest(type, number) {
  const avps = {
    'Session-Id': 'east.example.net;1;call',
    'Destination-Realm': 'cdf.example.net',
    'Accounting-Record-Type': type,
    'Accounting-Record-Number': number,
    'Acct-Application-Id': 3,
  };
  return { request: node.createRequest({ application: 3, command: 271, avps }).bytes };
}

function debit(name) {
  const avps = {
    'Session-Id': `east.example.net;1;${name}`,
    'Destination-Realm': 'ocs.example.net',
    'Auth-Application-Id': 4,
    'Service-Context-Id': '12.32274@3gpp.org',
    'CC-Request-Type': 'EVENT_REQUEST',
    'CC-Request-Number': 0,
    'Subscription-Id': samples.RECORDS[0]['Subscription-Id'],
    'Requested-Action': 'DIRECT_DEBITING',
    'Multiple-Services-Credit-Control': { 'Requested-Service-Unit': { 'CC-Service-Specific-Units': 1 } },
  };
  return node.createRequest({ application: 4, command: 272, avps }).bytes;
}

async function writeHistory() {
  const history = await History.open(folder, silentLogger);
  const audit = new AuditLog(folder, silentLogger);
  const [first, second] = await revisions();
  const changed = Object.keys(samples.CHANGES).sort();
  history.add(first, { time: '2030-01-01T12:00:00.000Z', source: 'start' });
  history.add(second, { ...samples.DEPLOYED, source: 'deploy' });
  audit.add({ ...samples.DEPLOYED, action: 'deploy', outcome: 'accepted', revision: second.revision, changed });
  await Promise.all([history.flush(), audit.flush()]);
}

/** LMDB's pages are mostly empty, and its lock file belongs to a running process. */
function packDatabases() {
  for (const name of readdirSync(folder, { recursive: true }).filter((each) => each.endsWith('.mdb'))) {
    const path = join(folder, name);
    if (name.endsWith('data.mdb')) writeFileSync(`${path}.gz`, gzipSync(readFileSync(path), { level: 9 }));
    rmSync(path);
  }
}

const header = { flags: 0, command: 272, application: 4, hopByHop: 0, endToEnd: 0 };
const grant = encodeMessage(header, { 'Result-Code': 2001 }, STANDARD_DICTIONARY).bytes;

mkdirSync(folder);
await writeStore();
await writeRecords();
await writeSpool('accounting', {
  outbox: [accountingRequest('START_RECORD', 0), accountingRequest('STOP_RECORD', 1)],
});
await writeSpool('charging', {
  outbox: [{ request: debit('owed'), mayHaveArrived: false }],
  debits: [
    { request: debit('granted'), answer: grant, undo: true, mayHaveArrived: true },
    { request: debit('unanswered'), undo: true, mayHaveArrived: true },
  ],
});
await writeHistory();
writeFileSync(join(folder, 'cassandra.cql'), todaysCql().join(';\n\n').concat(';\n'));
packDatabases();
