import { setTimeout as sleep } from 'node:timers/promises';
import { Ajv } from 'ajv';
import { afterAll, expect, vi } from 'vitest';
import { silentLogger } from '../../../runtime/host/logger.ts';
import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { CassandraStore } from '../../../runtime/stores/cassandra/cassandra-store.ts';
import { createSchema } from '../../../runtime/stores/cassandra/create-schema.ts';
import { STORE_SCHEMA } from '../../../runtime/stores/config.ts';
import { FOREVER } from '../../../runtime/stores/store.ts';
import { FORMAT, FORMAT_ROW, ROUTING_INFO } from '../../../runtime/stores/tables.ts';
import { CASSANDRA_NEEDS, startCassandra } from '../../support/cassandra.ts';
import { testWith } from '../../support/system-tools.ts';
import { storeContract } from './contract.ts';

const test = testWith(...CASSANDRA_NEEDS);
const { clock } = systemHost;
const fillDefaults = new Ajv({ useDefaults: true }).compile(STORE_SCHEMA);
const eventually = (check) => vi.waitFor(check, { timeout: 45_000, interval: 200 });
let cluster;
let store;

function config(changes = {}) {
  const section = { cassandra: { ...cluster.settings, ...changes } };
  expect(fillDefaults(section)).toBe(true);
  return section.cassandra;
}
const open = (changes) => CassandraStore.open(config(changes), { directory: '.', clock, log: silentLogger });
const create = (replicas) => createSchema(config(), '.', new Map([['datacenter1', replicas]]));

afterAll(async () => {
  await store?.close();
  await cluster?.stop();
});

test('asks for the schema, which can be created twice, over TLS and with a password', async () => {
  cluster = await startCassandra({ secure: true });
  // Cassandra creates its first user a moment after it starts to listen.
  await eventually(() => expect(open()).rejects.toThrow('run `signalbox store create-schema`'));
  await expect(create(3)).rejects.toThrow('3 replicas were asked for in datacenter1, which has 1');
  await create(1);
  await create(1);
  store = await open();
  expect(store.problem).toBeUndefined();
}, 240_000);

storeContract(test, () => ({ store, clock, pass: (seconds) => sleep(seconds * 1000) }));

test("a reserved route can be completed by a gateway whose clock is behind Cassandra's", async () => {
  const { now } = Date;
  const slowClock = vi.spyOn(Date, 'now').mockImplementation(() => now() - 5000);
  const late = await open();
  try {
    const reserved = { mtcorrelationid: 'skew', msisdn: '447700900001' };
    await late.compareAndSet(ROUTING_INFO, reserved, undefined, 60);
    await late.put(ROUTING_INFO, { ...reserved, imsi: '001010000000001' }, 60);
    expect(await late.get(ROUTING_INFO, 'skew')).toEqual({ ...reserved, imsi: '001010000000001' });
  } finally {
    slowClock.mockRestore();
    await late.close();
  }
});

test('names a wrong password, a wrong data centre and a missing file', async () => {
  await expect(open({ password: 'wrong' })).rejects.toThrow(/refuses the settings.*password/i);
  await expect(open({ localDataCenter: 'london' })).rejects.toThrow(/refuses the settings.*london/);
  await expect(open({ tls: { authorities: 'missing.pem' } })).rejects.toThrow('store.cassandra.tls.authorities');
});

test('trusts no certificate of another authority or name', async () => {
  const cases = [
    [{}, /self.signed/],
    [{ ...cluster.settings.tls, serverName: 'other.example.com' }, /does not match/],
  ];
  for (const [tls, cause] of cases) {
    const untrusting = await open({ tls });
    expect(untrusting.problem).toMatch(cause);
    await expect(untrusting.get(ROUTING_INFO, 'any')).rejects.toThrow(cause);
    await untrusting.close();
  }
});

test('fails calls while Cassandra is silent or away, and recovers, even if it was away at the start', async () => {
  const row = { mtcorrelationid: 'outage', msisdn: '447700900001' };
  const impatient = await open({ timeoutMs: 1000 });
  await eventually(() => impatient.put(ROUTING_INFO, row, 600));
  await cluster.pause();
  await expect(impatient.get(ROUTING_INFO, 'outage')).rejects.toThrow('Cassandra');
  await eventually(() => expect(impatient.problem).toMatch('unavailable'));
  await cluster.kill();
  const latecomer = await open();
  expect(latecomer.problem).toMatch('unavailable');
  await cluster.start();
  for (const each of [impatient, latecomer]) {
    await eventually(() => expect(each.problem).toBeUndefined());
    await eventually(() => each.put(ROUTING_INFO, row, 600));
    expect(await each.get(ROUTING_INFO, 'outage')).toEqual(row);
    await each.close();
  }
}, 180_000);

test('refuses another format version', async () => {
  await eventually(() => store.put(FORMAT, { name: FORMAT_ROW, version: 2 }, FOREVER));
  await expect(open()).rejects.toThrow('Cassandra holds format version 2');
  await expect(create(1)).rejects.toThrow('Cassandra holds format version 2');
});
