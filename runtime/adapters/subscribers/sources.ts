import { resolve } from 'node:path';
import type { Session } from '../../api/session.ts';
import { canonicalPublicId } from '../../api/stores/public-identity.ts';
import type { SubscriberRepository } from '../../api/subscribers/index.ts';
import type { GatewayContext } from '../../gateway/subsystem.ts';
import { messageOf, UserError } from '../../host/errors.ts';
import { diameterNodeFor } from '../charging/diameter.ts';
import { HttpShCacheClient } from '../sh/cache-client.ts';
import { ShCacheSubsystem } from '../sh/subsystems.ts';
import type { SubscribersConfig } from './config.ts';
import type { CacheEntry, DocumentCache } from './document-cache.ts';
import { ShClient } from './sh-client.ts';
import { SubscriberFiles } from './subscriber-files.ts';

const SUBSCRIBED_SECONDS = 3600;

export interface Source {
  fetch(publicId: string, indication: string, session: Session): Promise<Buffer | undefined>;
  /** Called for each document that has just been cached. */
  follow?(publicId: string, indication: string, entry: CacheEntry): void;
  userState?(publicId: string, session: Session): ReturnType<SubscriberRepository['userState']>;
}

type SourceFactory = (config: SubscribersConfig, gateway: GatewayContext, cache: DocumentCache) => Source;

export function cacheKey(publicId: string, indication: string): string {
  return `${indication} ${canonicalPublicId(publicId) ?? publicId}`;
}

export const SOURCES: Readonly<Record<SubscribersConfig['source'], SourceFactory>> = {
  files(config, { directory, host }) {
    const files = new SubscriberFiles(resolve(directory, config.directory), host.clock);
    return { fetch: async (publicId, indication) => files.read(publicId, indication) };
  },

  shCache(_config, gateway) {
    const link = gateway.running(ShCacheSubsystem)?.link;
    if (!link) throw new UserError('subscribers.source is shCache, so signalbox.yaml needs a shCache section');
    // Other sessions may be waiting for the same fetch, so the one that began it cannot abort it.
    return {
      async fetch(publicId, indication, session) {
        const client = new HttpShCacheClient(link, { session, signal: new AbortController().signal });
        return (await client.repositoryData(publicId, indication))?.serviceData;
      },
    };
  },

  diameter(config, gateway, cache) {
    const node = diameterNodeFor('subscribers', gateway);
    const hss = new ShClient(node, config);
    const followed = new Set<string>();
    hss.onNotification((publicId, named) => {
      for (const indication of named.length > 0 ? named : followed) cache.expire(cacheKey(publicId, indication));
    });
    const subscribe = async (publicId: string, indication: string, entry: CacheEntry) => {
      const wanted = gateway.host.clock.now() + (config.cacheSeconds ?? SUBSCRIBED_SECONDS) * 1000;
      const { xml, until } = await hss.subscribe(publicId, indication, wanted);
      // If the document changed before the subscription began, the entry keeps its short life.
      if (!xml || entry.document?.xml.equals(xml)) cache.extend(entry, until);
    };
    return {
      fetch: (publicId, indication, session) => hss.repositoryData(publicId, indication, session),
      userState: (publicId, session) => hss.userState(publicId, session),
      follow(publicId, indication, entry) {
        followed.add(indication);
        // An HSS takes no subscription to a document that it does not have.
        if (!config.notifications || !entry.document || config.cacheSeconds === 0) return;
        subscribe(publicId, indication, entry).catch((error) =>
          gateway.log.debug({ cause: messageOf(error) }, 'the HSS will not report changes to a document'),
        );
      },
    };
  },
};
