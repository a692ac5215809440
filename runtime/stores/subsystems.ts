import { join, resolve } from 'node:path';
import type { ServiceCall } from '../api/service.ts';
import { MessageReferences, PluginData, Registrations, RoutingInfos } from '../api/stores/index.ts';
import type { LiveSession } from '../engine/live-session.ts';
import { type Metric, samplesOf } from '../gateway/metrics.ts';
import type { GatewayContext, RunningSubsystem, Subsystem } from '../gateway/subsystem.ts';
import { CheckedRows, type OperationCounts, type StoreStatistics } from './checked-rows.ts';
import { STORE_SCHEMA, type StoreConfig, storeProblems } from './config.ts';
import { MemoryStore } from './memory-store.ts';
import { Contention } from './services/contention.ts';
import { StoredMessageReferences } from './services/message-references.ts';
import { StoredPluginData } from './services/plugin-data.ts';
import { StoredRegistrations } from './services/registrations.ts';
import { StoredRoutingInfo } from './services/routing-info.ts';
import type { Store } from './store.ts';

export interface RunningStore extends RunningSubsystem {
  /** A script test puts a failing store in its place. */
  store: Store;
}

export const StoreSubsystem: Subsystem<StoreConfig, RunningStore> = {
  section: 'store',
  schema: STORE_SCHEMA,
  startsByDefault: true,
  problems: storeProblems,
  async start(config, gateway): Promise<RunningStore> {
    const { engine, host } = gateway;
    const statistics = { operations: zeroCounts(), failures: zeroCounts() };
    const running: RunningStore = {
      store: await openStore(config, gateway),
      metrics: metricsOf(statistics, () => running.store.problem === undefined),
      unready: () => (running.store.problem === undefined ? [] : [running.store.problem]),
      stop: () => running.store.close(),
    };
    const rowsFor = (call: ServiceCall) =>
      new CheckedRows(running.store, statistics, (call.session as LiveSession).observer);
    const contention = new Contention(host);
    engine.provide(Registrations, (call) => new StoredRegistrations(rowsFor(call), host.clock));
    engine.provide(RoutingInfos, (call) => new StoredRoutingInfo(rowsFor(call)));
    engine.provide(MessageReferences, (call) => new StoredMessageReferences(rowsFor(call), contention));
    engine.provide(PluginData, (call) => new StoredPluginData(rowsFor(call), contention));
    return running;
  },
};

export const STORE_SUBSYSTEMS: readonly Subsystem<never>[] = [StoreSubsystem];

async function openStore(config: StoreConfig, gateway: GatewayContext): Promise<Store> {
  const { directory, dataDirectory, host, log } = gateway;
  if (dataDirectory === undefined) return new MemoryStore(host.clock);
  if (config.cassandra) {
    const { CassandraStore } = await import('./cassandra/cassandra-store.ts');
    return CassandraStore.open(config.cassandra, { directory, clock: host.clock, log });
  }
  const { LmdbStore } = await import('./lmdb/lmdb-store.ts');
  return LmdbStore.open(resolve(directory, config.directory ?? join(dataDirectory, 'store')), host.clock);
}

function zeroCounts(): OperationCounts {
  return { get: 0, list: 0, put: 0, compareAndSet: 0, delete: 0 };
}

function metricsOf({ operations, failures }: StoreStatistics, isUp: () => boolean): Metric[] {
  const byOperation = (counts: OperationCounts) => () => samplesOf('operation', Object.entries(counts));
  return [
    { name: 'store_up', type: 'gauge', help: '1 while the store can serve.', read: () => Number(isUp()) },
    { name: 'store_operations_total', type: 'counter', help: 'Store operations.', read: byOperation(operations) },
    {
      name: 'store_failures_total',
      type: 'counter',
      help: 'Store operations that failed.',
      read: byOperation(failures),
    },
  ];
}
