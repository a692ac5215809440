import type { RoutingInfo, RoutingInfoStore } from '../../api/stores/routing-info.ts';
import type { RowOf, Rows } from '../store.ts';
import { ROUTING_INFO } from '../tables.ts';

export class StoredRoutingInfo implements RoutingInfoStore {
  constructor(private readonly rows: Rows) {}

  async get(correlationImsi: string): Promise<RoutingInfo | undefined> {
    const row = await this.rows.get(ROUTING_INFO, correlationImsi);
    if (!row) return undefined;
    const { msisdn, imsi, appcontext, srismarg, srismres } = row;
    return { correlationImsi, msisdn, imsi, applicationContext: appcontext, argument: srismarg, result: srismres };
  }

  put(info: RoutingInfo, ttlSeconds: number): Promise<void> {
    return this.rows.put(ROUTING_INFO, toRow(info), ttlSeconds);
  }

  putIfAbsent(info: RoutingInfo, ttlSeconds: number): Promise<boolean> {
    return this.rows.compareAndSet(ROUTING_INFO, toRow(info), undefined, ttlSeconds);
  }
}

function toRow(info: RoutingInfo): RowOf<typeof ROUTING_INFO> {
  return {
    mtcorrelationid: info.correlationImsi,
    msisdn: info.msisdn,
    imsi: info.imsi,
    appcontext: info.applicationContext,
    srismarg: info.argument,
    srismres: info.result,
  };
}
