import { defineService } from '../service.ts';

/** What a SendRoutingInfoForSM learnt, kept for the ForwardSM that follows it, which may reach another node. */
export interface RoutingInfo {
  /** The IMSI that the service centre was given. */
  readonly correlationImsi: string;
  readonly msisdn: string;
  /** The true IMSI. It is unset, as is `result`, when the HLR gave no route. */
  readonly imsi?: string | undefined;
  /** The name of the application context in which `argument` and `result` are encoded. */
  readonly applicationContext?: string | undefined;
  readonly argument?: Buffer | undefined;
  readonly result?: Buffer | undefined;
}

export interface RoutingInfoStore {
  get(correlationImsi: string): Promise<RoutingInfo | undefined>;
  /** Stores it, or starts its lifetime again. */
  put(info: RoutingInfo, ttlSeconds: number): Promise<void>;
  /** Stores it unless its correlation IMSI is in use. Of several nodes that try at once, one gets true. */
  putIfAbsent(info: RoutingInfo, ttlSeconds: number): Promise<boolean>;
}

export const RoutingInfos = defineService<RoutingInfoStore>({
  name: 'routingInfo',
  summary: 'The routing information behind each correlation IMSI.',
});
