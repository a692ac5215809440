import type { SessionEvent } from '../events.ts';
import { defineService } from '../service.ts';

/** Transparent data that the HSS keeps for an application server (TS 29.328 section 7.6.1). */
export interface RepositoryData {
  /** The content of ServiceData, as the cache sent it: `parseXml` reads it. */
  readonly serviceData: Buffer;
  readonly sequenceNumber: number | undefined;
}

/** Each call fails when the cache cannot be reached or refuses it. */
export interface ShCacheClient {
  /** Asks to be told once when the subscriber's phone can be reached over IP again. */
  subscribeToReachability(msisdn: string): Promise<void>;
  /** Undefined when the HSS has no such subscriber, or no such data. */
  repositoryData(publicId: string, serviceIndication: string): Promise<RepositoryData | undefined>;
}

export const ShCache = defineService<ShCacheClient>({
  name: 'shCache',
  summary: 'Reaches the HSS through an Sh cache, over HTTP.',
});

/** Starts a `SipThirdPartyAccess` session, with `session.CalledNumber` set to the MSISDN. */
export interface ReachabilityNotification extends SessionEvent {
  readonly kind: 'shReachability';
  readonly msisdn: string;
}

export function isReachabilityNotification(event: SessionEvent): event is ReachabilityNotification {
  return event.kind === 'shReachability';
}
