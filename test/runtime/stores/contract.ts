import { expect } from 'vitest';
import { defineCollection } from '../../../runtime/api/index.ts';
import { systemHost } from '../../../runtime/host/system/system-host.ts';
import { CheckedRows, MAX_KEY_BYTES } from '../../../runtime/stores/checked-rows.ts';
import { Contention } from '../../../runtime/stores/services/contention.ts';
import { StoredMessageReferences } from '../../../runtime/stores/services/message-references.ts';
import { StoredPluginData } from '../../../runtime/stores/services/plugin-data.ts';
import { StoredRegistrations } from '../../../runtime/stores/services/registrations.ts';
import { StoredRoutingInfo } from '../../../runtime/stores/services/routing-info.ts';
import { FOREVER } from '../../../runtime/stores/store.ts';
import { ASSOCIATED_URIS, MESSAGE_REFERENCES, ROUTING_INFO } from '../../../runtime/stores/tables.ts';

export function registrationOf(number, now, changes = {}) {
  return {
    callId: `call-${number}`,
    publicIds: [`sip:+${number}@ims.example.com`, `tel:+${number}`],
    privateId: `${number}@ims.example.com`,
    contacts: ['<sip:192.0.2.1:5060>;+g.3gpp.smsip'],
    createdAt: now,
    expiresSeconds: 600,
    expiresAt: now + 600_000,
    accessNetworkInfo: [],
    ...changes,
  };
}

/** What every store must do. `world` gives the store, its clock, and a way to let seconds pass. */
export function storeContract(test, world) {
  const rows = () => new CheckedRows(world().store, { operations: {}, failures: {} });
  const route = (id, changes) => ({ mtcorrelationid: id, msisdn: '447700900001', ...changes });
  const device = (impu, callid) => ({ impu, callid, defaultpublicid: impu });

  test('keeps every type of column exactly', async () => {
    const row = {
      ...device("sip:o'hara.Ω😀@example.com", "x'; DROP TABLE assocuris; --"),
      isdefault: false,
      expires: 0,
      expirytime: Date.UTC(2040, 1, 29, 1, 2, 3, 4),
      privateid: '',
      associateduris: ['b', 'a', 'b'],
      contacts: ['<sip:a>;q="1,2"'],
    };
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    const routed = route('types', { srismarg: bytes, uuid: '123e4567-e89b-42d3-a456-426614174000' });
    await rows().put(ASSOCIATED_URIS, { ...row, paccessnetworkinfo: [] }, 60);
    await rows().put(ROUTING_INFO, routed, 60);
    await rows().put(MESSAGE_REFERENCES, { imsi: 'types', messagereference: 2 ** 40 + 1 }, 60);
    const read = await rows().get(ROUTING_INFO, 'types');
    expect(await rows().get(ASSOCIATED_URIS, row.impu, row.callid)).toEqual(row);
    expect((await rows().get(MESSAGE_REFERENCES, 'types')).messagereference).toBe(2 ** 40 + 1);
    expect(read).toEqual(routed);
  });

  test('a write replaces the whole row', async () => {
    await rows().put(ROUTING_INFO, route('whole', { imsi: '001010000000001' }), 60);
    await rows().put(ROUTING_INFO, route('whole'), 60);
    expect(await rows().get(ROUTING_INFO, 'whole')).toEqual(route('whole'));
  });

  test('lists and deletes within one partition, not those that start like it', async () => {
    const devices = [device('tel:+1', 'a'), device('tel:+1', 'ü'), device('tel:+12', 'a'), device('tel:+1 ', 'a')];
    for (const row of devices) await rows().put(ASSOCIATED_URIS, row, 60);
    const callIds = async () => (await rows().list(ASSOCIATED_URIS, 'tel:+1')).map((row) => row.callid).sort();
    expect(await callIds()).toEqual(['a', 'ü']);
    await rows().delete(ASSOCIATED_URIS, 'tel:+1', 'a');
    await rows().delete(ASSOCIATED_URIS, 'tel:+1', 'never stored');
    expect(await callIds()).toEqual(['ü']);
    expect(await rows().get(ASSOCIATED_URIS, 'tel:+12', 'a')).toEqual(devices[2]);
  });

  test('a row expires, and each write sets its lifetime anew', async () => {
    await rows().put(ROUTING_INFO, route('short'), 1);
    await rows().put(ASSOCIATED_URIS, device('short', 'a'), 1);
    await rows().put(ROUTING_INFO, route('kept'), FOREVER);
    await rows().put(ROUTING_INFO, route('lengthened'), 1);
    await rows().put(ROUTING_INFO, route('lengthened'), 600);
    await rows().compareAndSet(ROUTING_INFO, route('shortened'), undefined, 600);
    expect(await rows().compareAndSet(ROUTING_INFO, route('shortened'), '447700900001', 1)).toBe(true);
    await world().pass(2);
    const ids = ['short', 'kept', 'lengthened', 'shortened'];
    const found = await Promise.all(ids.map((id) => rows().get(ROUTING_INFO, id)));
    expect(found).toEqual([undefined, route('kept'), route('lengthened'), undefined]);
    expect(await rows().list(ASSOCIATED_URIS, 'short')).toEqual([]);
    expect(await rows().compareAndSet(ROUTING_INFO, route('short'), '447700900001', 60)).toBe(false);
    for (const id of ['short', 'shortened']) {
      expect(await rows().compareAndSet(ROUTING_INFO, route(id), undefined, 60)).toBe(true);
      expect(await rows().get(ROUTING_INFO, id)).toEqual(route(id));
    }
  });

  test('of those who compare and set at once, one wins', async () => {
    const race = async (expected, base) => {
      const attempt = (index) =>
        rows().compareAndSet(MESSAGE_REFERENCES, { imsi: 'race', messagereference: base + index }, expected, 60);
      const applied = await Promise.all([0, 1, 2, 3].map(attempt));
      const { messagereference } = await rows().get(MESSAGE_REFERENCES, 'race');
      expect(applied).toEqual([0, 1, 2, 3].map((index) => base + index === messagereference));
      return messagereference;
    };
    await race(await race(undefined, 0), 10);
  });

  test('takes the longest keys, and refuses what some store could not hold', async () => {
    const longest = device('p'.repeat(MAX_KEY_BYTES), 'é'.repeat(MAX_KEY_BYTES / 2));
    await rows().put(ASSOCIATED_URIS, longest, 60);
    expect(await rows().list(ASSOCIATED_URIS, longest.impu)).toEqual([longest]);
    for (const key of ['', 'a\0b', 'a\x1fb', 'k'.repeat(MAX_KEY_BYTES + 1)]) {
      await expect(rows().put(ROUTING_INFO, route(key), 60)).rejects.toThrow('1 to 900 bytes');
      expect(await rows().get(ROUTING_INFO, key)).toBeUndefined();
    }
    await expect(rows().put(ROUTING_INFO, route('ttl'), -1)).rejects.toThrow('whole number of seconds');
  });

  test('finds the newest registration of each device, under each identity in any spelling', async () => {
    const { clock } = world();
    const registrations = new StoredRegistrations(rows(), clock);
    const now = clock.now();
    const contacts = (instance) => [`<sip:192.0.2.1>;+sip.instance="<urn:gsma:imei:${instance}>"`];
    const make = (callId, age, changes) => registrationOf('447700900010', now - age, { callId, ...changes });
    const beforeRestart = make('old', 3000, { contacts: contacts(1) });
    const phone = make('phone', 2000, { contacts: contacts(1), visitedNetworkId: 'visited.example.net' });
    const watch = make('watch', 1000, { contacts: contacts(2), accessNetworkInfo: ['IEEE-802.11'] });
    const expired = make('expired', 700_000, { contacts: contacts(3) });
    for (const each of [phone, expired, watch, beforeRestart]) await registrations.put(each, 1800);
    for (const uri of ['tel:+44-7700-900010', 'SIP:%2B447700900010@IMS.example.com;user=phone']) {
      expect(await registrations.lookUp(uri)).toEqual({ active: [watch, phone], inactive: [beforeRestart, expired] });
    }
    await registrations.remove(watch);
    for (const uri of phone.publicIds) expect((await registrations.lookUp(uri)).active).toEqual([phone]);
    expect(await registrations.lookUp('not a URI')).toEqual({ active: [], inactive: [] });
  });

  test('a correlation IMSI is given out once', async () => {
    const routing = new StoredRoutingInfo(rows());
    const info = { correlationImsi: '001019000000001', msisdn: '447700900001', result: Buffer.from([0x30, 0]) };
    expect(await routing.putIfAbsent(info, 120)).toBe(true);
    expect(await routing.putIfAbsent({ ...info, msisdn: '447700900002' }, 120)).toBe(false);
    expect(await routing.get(info.correlationImsi)).toEqual(info);
  });

  test('two nodes never give out the same message reference, and references wrap', async () => {
    await rows().compareAndSet(MESSAGE_REFERENCES, { imsi: '447700900020', messagereference: 252 }, undefined, 60);
    const nodes = [1, 2].map(() => new StoredMessageReferences(rows(), new Contention(systemHost)));
    const retries = { maxRetries: 20, minRetryDelayMs: 0, maxRetryDelayMs: 10 };
    const results = await Promise.all([0, 1, 0, 1, 0, 1].map((node) => nodes[node].next('447700900020', retries)));
    expect(results.map(({ reference }) => reference).sort((a, b) => a - b)).toEqual([0, 1, 2, 253, 254, 255]);
  });

  test("keeps a plugin's data by collection and version", async () => {
    const data = new StoredPluginData(rows(), new Contention(systemHost));
    const counts = defineCollection({ name: 'counts', version: 1 });
    const add = () => data.update(counts, 'alice', (count = 0) => count + 1);
    const fail = () => data.update(counts, 'alice', () => JSON.parse('{'));
    const outcomes = await Promise.allSettled([add(), fail(), add(), add()]);
    expect(outcomes.map(({ value }) => value)).toEqual([1, undefined, 2, 3]);
    expect(await data.get({ name: 'other', version: 1 }, 'alice')).toBeUndefined();
    await expect(data.get({ ...counts, version: 2 }, 'alice')).rejects.toThrow('has version 1, not 2');
    expect(await data.get({ ...counts, version: 2, migrate: (sent) => ({ sent }) }, 'alice')).toEqual({ sent: 3 });
    await data.put(counts, 'bob', 7, 60);
    expect(await data.get(counts, 'bob')).toBe(7);
    await data.delete(counts, 'bob');
    expect(await data.get(counts, 'bob')).toBeUndefined();
  });
}
