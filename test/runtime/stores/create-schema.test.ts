import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { run } from '../../../runtime/cli/commands/create-schema.ts';

const folder = mkdtempSync(join(tmpdir(), 'signalbox-schema-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function print(store: string, replicas = '3') {
  writeFileSync(join(folder, 'signalbox.yaml'), `store: ${store}`);
  const chunks = [];
  const capture = (stream) => vi.spyOn(stream, 'write').mockImplementation((text) => chunks.push(text) > 0);
  const spies = [process.stdout, process.stderr].map(capture);
  try {
    return { status: await run([folder], { replicas, print: true }), output: chunks.join('') };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
const cassandra = (more = '') => `{ cassandra: { contactPoints: [db.example.com], ${more} } }`;

test('prints the CQL for the configured keyspaces and replicas', async () => {
  const { status, output } = await print(
    cassandra('localDataCenter: london, keyspaces: { gateway: own }'),
    "3, o'ban=2",
  );
  expect(status).toBe(0);
  expect(output).toContain(`"own" WITH replication = {'class': 'NetworkTopologyStrategy', 'london': 3, 'o''ban': 2};`);
  expect(output).toMatch(/"opencloud_thirdparty_reg".assocuris \([^;]*PRIMARY KEY \(impu, callid\)\n\);/);
});

test('says what is wrong with the command or the settings', async () => {
  await expect(print('{}')).rejects.toThrow('LMDB needs no schema');
  await expect(print(cassandra(), '0')).rejects.toThrow('--replicas takes a count');
  await expect(print(cassandra(), 'leeds=3')).rejects.toThrow('leaves out the local data centre, datacenter1');
  for (const [store, message] of [
    [cassandra('username: signalbox'), 'give both `username` and `password`'],
    [cassandra('tls: { key: key.pem }'), 'give both `certificate` and `key`'],
    ['{ cassandra: { contactPoints: ["a.example.com,b.example.com"] } }', 'is not a host'],
  ]) {
    expect(await print(store)).toEqual({ status: 1, output: expect.stringContaining(message) });
  }
});
