import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openProject } from 'signalbox/testing';
import { expect, onTestFinished, test } from 'vitest';
import { DocumentCache } from '../../../../runtime/adapters/subscribers/document-cache.ts';
import { SubscriberFiles } from '../../../../runtime/adapters/subscribers/subscriber-files.ts';

const BARRED =
  '<simservs><incoming-communication-barring><ruleset><rule/></ruleset></incoming-communication-barring></simservs>';
const clock = { now: () => 1 };
const cacheOf = (entries) => new DocumentCache(clock, { freshMs: 1000, staleMs: 0, entries });
const giving = (text) => async () => Buffer.from(text);

function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-subscribers-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

test.each([
  ['sip:+447700900002@example.com', 'MMTEL-Services', 'services'],
  ['tel:+447700900002', 'IMS-ODB-Information', 'barring'],
  ['sip:dan@example.com', 'MMTEL-Services', 'dan'],
  ['sip:../dan@example.com', 'MMTEL-Services', undefined],
  ['tel:+447700900003', 'MMTEL-Services', undefined],
])('the file for %s and %s is %s', (identity, indication, expected) => {
  const folder = folderOf({
    '+44 7700 900002.XML': 'services',
    '447700900002.IMS-ODB-Information.xml': 'barring',
    'dan@example.com.xml': 'dan',
  });
  expect(new SubscriberFiles(folder, clock).read(identity, indication)?.toString()).toBe(expected);
});

test('a file that is added or removed counts a second later', async () => {
  const directory = folderOf({});
  const peers = { alice: { number: '+447700900001' }, bob: { number: '+447700900002', on: { INVITE: 486 } } };
  await (await openProject('scripts/volte')).simulate(
    { peers, gateway: { subscribers: { directory } } },
    async ({ step }) => {
      const callGets = async (status) => {
        await step('wait 1s');
        await step('alice sends INVITE', { to: '+447700900002' });
        await step(`alice receives ${status}`);
      };
      await callGets(486);
      writeFileSync(join(directory, '447700900002.xml'), BARRED);
      await callGets(603);
      rmSync(join(directory, '447700900002.xml'));
      await callGets(486);
    },
  );
}, 60_000);

test('an answer that a notification overtakes is not kept', async () => {
  const cache = cacheOf(10);
  const overtaken = cache.get('a', giving('old'));
  cache.expire('a');
  await overtaken;
  expect(`${(await cache.get('a', giving('new'))).document.xml}`).toBe('new');
});

test('a document that is fetched again unchanged is the same object, so it is not parsed again', async () => {
  const cache = cacheOf(10);
  const { document } = await cache.get('a', giving('same'));
  cache.expire('a');
  expect((await cache.get('a', giving('same'))).document).toBe(document);
  expect(cache.counts.fetched).toBe(2);
});

test('the least recently used entry goes first', async () => {
  const cache = cacheOf(2);
  for (const key of ['a', 'b', 'a', 'c', 'a']) await cache.get(key, giving(key));
  expect({ size: cache.size, ...cache.counts }).toMatchObject({ size: 2, hit: 2, fetched: 3 });
});
