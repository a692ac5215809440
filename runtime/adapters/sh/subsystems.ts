import { ShCache } from '../../api/sh/index.ts';
import { samplesOf } from '../../gateway/metrics.ts';
import type { GatewayContext, RunningSubsystem, Subsystem } from '../../gateway/subsystem.ts';
import { formatEndpoint, parseEndpoint } from '../../host/endpoint.ts';
import type { Endpoint } from '../../host/network.ts';
import { joinUrl, NOTIFICATIONS_PATH } from './cache-api.ts';
import { type CacheLink, HttpShCacheClient } from './cache-client.ts';
import { SH_CACHE_SCHEMA, type ShCacheConfig, shCacheProblems } from './config.ts';
import { handleNotification } from './notifications.ts';

export interface RunningShCache extends RunningSubsystem {
  readonly subscription: CacheLink['subscription'];
  readonly link: CacheLink;
}

export const ShCacheSubsystem: Subsystem<ShCacheConfig, RunningShCache> = {
  section: 'shCache',
  schema: SH_CACHE_SCHEMA,
  startsByDefault: false,
  problems: shCacheProblems,
  async start(config, gateway) {
    const notified = { accepted: 0, refused: 0 };
    const requests = { answered: 0, failed: 0 };
    const listening = config.notifications && (await listen(config.notifications, gateway, notified));
    const link = { host: gateway.host, config, subscription: listening?.subscription, requests };
    gateway.engine.provide(ShCache, (call) => new HttpShCacheClient(link, call));
    const counter = (name: string, help: string, counts: Record<string, number>) =>
      ({ name, type: 'counter', help, read: () => samplesOf('result', Object.entries(counts)) }) as const;
    return {
      link,
      subscription: link.subscription,
      metrics: [
        counter('sh_cache_requests_total', 'Requests to the Sh cache.', requests),
        counter('sh_cache_notifications_total', 'Notifications from the Sh cache.', notified),
      ],
      stop: async () => listening?.listener.close(),
    };
  },
};

export const SH_SUBSYSTEMS: readonly Subsystem<never>[] = [ShCacheSubsystem];

async function listen(
  { listen, url, token, expirySeconds }: NonNullable<ShCacheConfig['notifications']>,
  { host, engine }: GatewayContext,
  counts: { accepted: number; refused: number },
) {
  const listener = await host.network.serveHttp(parseEndpoint(listen) as Endpoint, (request) => {
    const response = handleNotification(request, token, engine);
    counts[response.status < 300 ? 'accepted' : 'refused']++;
    return response;
  });
  const notificationUrl = joinUrl(url ?? `http://${formatEndpoint(listener.local)}`, NOTIFICATIONS_PATH);
  return { listener, subscription: { expirySeconds, notificationUrl, notificationToken: token } };
}
