import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { systemHost } from '../../runtime/host/system/system-host.ts';
import { LmdbStore } from '../../runtime/stores/lmdb-store.ts';
import { StoredRegistrations } from '../../runtime/stores/services/registrations.ts';
import { ASSOCIATED_URIS } from '../../runtime/stores/tables.ts';

const LOOKUPS = 100_000;
const BATCH = 5000;
const { clock, random } = systemHost;
const identityOf = (index) => `tel:+${999_000_000_000 + index}`;

/** Writes only the rows that a lookup reads: one for each subscriber. */
async function fill(store, from, to) {
  const now = clock.now();
  for (let start = from; start < to; start += BATCH) {
    const rows = Array.from({ length: Math.min(BATCH, to - start) }, (_, offset) => {
      const impu = identityOf(start + offset);
      return {
        impu,
        callid: random.token(),
        defaultpublicid: impu,
        privateid: `${start + offset}@ims.example.com`,
        regstate: 'active',
        associateduris: [impu],
        contacts: ['<sip:192.0.2.1:5060>;+g.3gpp.smsip;+sip.instance="<urn:gsma:imei:90420156-025763-0>"'],
        creationtime: now,
        expires: 3600,
        expirytime: now + 3_600_000,
      };
    });
    await Promise.all(rows.map((row) => store.put(ASSOCIATED_URIS, row, 3600)));
  }
}

async function microsecondsPerLookup(registrations, subscribers) {
  const before = process.cpuUsage();
  for (let count = 0; count < LOOKUPS; count++) {
    const { active } = await registrations.lookUp(identityOf(random.integer(subscribers)));
    if (active.length !== 1) throw new Error('a registration was not found');
  }
  const { user, system } = process.cpuUsage(before);
  return (user + system) / LOOKUPS;
}

export default async function () {
  const folder = mkdtempSync(join(tmpdir(), 'signalbox-bench-'));
  const store = await LmdbStore.open(folder, clock);
  const registrations = new StoredRegistrations(store, clock);
  try {
    await fill(store, 0, 1000);
    await microsecondsPerLookup(registrations, 1000);
    const few = await microsecondsPerLookup(registrations, 1000);
    await fill(store, 1000, 1_000_000);
    const many = await microsecondsPerLookup(registrations, 1_000_000);
    return [
      { name: 'CPU for a lookup among 1,000 registrations, LMDB', value: few, unit: 'µs' },
      { name: 'CPU for a lookup among a million registrations, LMDB', value: many, unit: 'µs' },
    ];
  } finally {
    await store.close();
    rmSync(folder, { recursive: true });
  }
}
