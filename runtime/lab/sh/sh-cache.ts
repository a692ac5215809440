import {
  emptyResponse,
  errorResponse,
  jsonPost,
  REPOSITORY_DATA_PATH,
  type ReachabilitySubscription,
  readJsonObject,
  SEQUENCE_NUMBER_HEADER,
  SUBSCRIPTIONS_PATH,
} from '../../adapters/sh/cache-api.ts';
import { SH_CACHE_PARTY } from '../../adapters/sh/cache-client.ts';
import { ShCacheSubsystem } from '../../adapters/sh/subsystems.ts';
import { formatEndpoint } from '../../host/endpoint.ts';
import { UserError } from '../../host/errors.ts';
import type { HttpRequest, HttpResponse } from '../../host/network.ts';
import { digitsOf } from '../../protocols/sip/message/uri.ts';
import { DURATION } from '../behaviour.ts';
import { plainDigits } from '../data.ts';
import { type Data, definePeerKind } from '../peer.ts';

const NOTIFICATION = 'ReachabilityNotification';

export const ShCachePeer = definePeerKind({
  name: SH_CACHE_PARTY,
  summary: 'An Sh cache, with the HSS behind it.',
  schema: {
    type: 'object',
    properties: {
      status: { type: 'integer', minimum: 300, maximum: 599, description: 'Refuses each request with this status.' },
      silence: { type: 'boolean', description: 'Never answers.' },
      after: { ...DURATION, description: 'How long it takes to answer.' },
    },
    additionalProperties: false,
  },
  sends: {
    [NOTIFICATION]: {
      type: 'object',
      properties: { msisdn: { type: 'string', description: 'Whose phone is reachable again.' } },
      required: ['msisdn'],
      additionalProperties: false,
    },
  },
  receives: ['SubscribeReachability', 'GetRepositoryData', 'STATUS'],
  async start(context) {
    const { clock, network } = context.host;
    const subscriptions = new Map<string, ReachabilitySubscription & { expiresAt: number }>();
    let gatewayListener: Omit<ReachabilitySubscription, 'msisdn'> | undefined;

    const subscribe = (subscription: ReachabilitySubscription) => {
      const { msisdn, expirySeconds } = subscription;
      context.received('SubscribeReachability', { msisdn, expirySeconds });
      return () => {
        subscriptions.set(msisdn, { ...subscription, expiresAt: clock.now() + expirySeconds * 1000 });
        return emptyResponse(204);
      };
    };
    const fetchData = ({ publicId = '', serviceIndication = '' }: Record<string, string>) => {
      context.received('GetRepositoryData', { publicId, serviceIndication });
      const documents = context.subscribers.get(digitsOf(publicId) ?? '')?.repositoryData as Data | undefined;
      const xml = documents?.[serviceIndication];
      const headers = { 'content-type': 'application/xml', [SEQUENCE_NUMBER_HEADER]: '0' };
      return () => (typeof xml === 'string' ? { status: 200, headers, body: Buffer.from(xml) } : emptyResponse(204));
    };
    const route = ({ url, body }: HttpRequest) => {
      const { pathname, searchParams } = new URL(url);
      if (pathname === SUBSCRIPTIONS_PATH) return subscribe(readJsonObject(body) as never);
      if (pathname === REPOSITORY_DATA_PATH) return fetchData(Object.fromEntries(searchParams));
      return () => errorResponse(404, 'no such path');
    };
    const listener = await network.serveHttp(context.endpoint(), (request) => {
      const answer = route(request);
      const { status, silence, after } = context.config;
      return new Promise<HttpResponse>((resolve) => {
        if (!silence) context.after(after, () => resolve(status ? errorResponse(status, 'refused') : answer()));
      });
    });

    return {
      configure(sections) {
        const notifications = { ...(sections.shCache?.notifications as Data), listen: '127.0.0.1:0', url: undefined };
        sections.shCache = { ...sections.shCache, url: `http://${formatEndpoint(listener.local)}`, notifications };
      },
      connect(gateway) {
        gatewayListener = gateway.running(ShCacheSubsystem)?.subscription;
      },
      /** Also without a subscription, as if another node had made it. */
      send(name, details) {
        const msisdn = plainDigits(String(details.msisdn));
        const target = subscriptions.get(msisdn) ?? gatewayListener;
        if (!target) throw new UserError('the gateway takes no notifications');
        subscriptions.delete(msisdn);
        context.sent(name, { msisdn });
        network.request(jsonPost(target.notificationUrl, { msisdn }, target.notificationToken)).then(
          ({ status }) => context.received(`${status}`),
          () => context.received('503', {}, 'the gateway cannot be reached'),
        );
      },
      state: () => ({
        subscriptions: [...subscriptions.values()].flatMap(({ msisdn, expiresAt }) =>
          expiresAt > clock.now() ? msisdn : [],
        ),
      }),
      stop: () => listener.close(),
    };
  },
  fromTrace(messages, draft) {
    const own = messages.filter(({ party }) => party === SH_CACHE_PARTY);
    for (const [index, message] of own.entries()) {
      const detail = message.detail as Record<string, string>;
      if (message.direction === 'in' && message.summary !== NOTIFICATION) continue;
      draft.peer(SH_CACHE_PARTY, {});
      const number = detail.msisdn ?? digitsOf(detail.publicId ?? '');
      if (number) draft.personal(number);
      if (message.direction === 'in') {
        draft.sends(message, SH_CACHE_PARTY, NOTIFICATION, detail);
        continue;
      }
      draft.receives(message, SH_CACHE_PARTY, message.summary, detail);
      const { status, body } = (own[index + 1]?.detail ?? {}) as { status?: number; body?: string };
      if (status === undefined) draft.peer(SH_CACHE_PARTY, { silence: true });
      else if (status >= 300) draft.peer(SH_CACHE_PARTY, { status });
      else if (body && number && detail.serviceIndication) {
        draft.subscriber(number, { repositoryData: { [detail.serviceIndication]: body } });
      }
    }
  },
});
