import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Subscribers } from '../../api/subscribers/index.ts';
import { samplesOf } from '../../gateway/metrics.ts';
import type { Subsystem } from '../../gateway/subsystem.ts';
import { SUBSCRIBERS_SCHEMA, type SubscribersConfig } from './config.ts';
import { DocumentCache } from './document-cache.ts';
import { cacheKey, SOURCES } from './sources.ts';

const SubscribersSubsystem: Subsystem<SubscribersConfig> = {
  section: 'subscribers',
  schema: SUBSCRIBERS_SCHEMA,
  startsByDefault: false,
  needs: ({ source }) => (source === 'files' ? undefined : source),
  problems({ source, realm, directory }, project) {
    if (source === 'diameter' && !realm)
      return [{ path: ['source'], message: "the source diameter needs the HSS's realm" }];
    const isMissing = source === 'files' && !existsSync(resolve(project.directory, directory));
    return isMissing ? [{ path: ['directory'], message: `there is no folder "${directory}"` }] : [];
  },
  async start(config, gateway) {
    const cache = new DocumentCache(gateway.host.clock, {
      freshMs: (config.cacheSeconds ?? (config.source === 'files' ? 1 : 30)) * 1000,
      staleMs: config.staleSeconds * 1000,
      entries: config.cacheEntries,
    });
    const source = SOURCES[config.source](config, gateway, cache);
    gateway.engine.provide(Subscribers, ({ session }) => ({
      async document(publicId, indication) {
        const { document } = await cache.get(
          cacheKey(publicId, indication),
          () => source.fetch(publicId, indication, session),
          (entry) => source.follow?.(publicId, indication, entry),
        );
        return document;
      },
      async userState(publicId) {
        if (!source.userState) throw new Error('the IMS user state is known only when subscribers.source is diameter');
        return source.userState(publicId, session);
      },
    }));
    return {
      metrics: [
        {
          name: 'subscriber_documents_total',
          type: 'counter',
          help: "Look-ups of subscribers' documents. A stale one was used because the source failed.",
          read: () => samplesOf('result', Object.entries(cache.counts)),
        },
        { name: 'subscriber_documents_cached', type: 'gauge', help: 'Entries in the cache.', read: () => cache.size },
      ],
      async stop() {},
    };
  },
};

export const SUBSCRIBER_SUBSYSTEMS: readonly Subsystem<never>[] = [SubscribersSubsystem];
