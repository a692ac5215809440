import type { ServiceCall } from '../../api/service.ts';
import type { RepositoryData, ShCacheClient } from '../../api/sh/index.ts';
import type { LiveSession } from '../../engine/live-session.ts';
import { messageOf } from '../../host/errors.ts';
import type { Host } from '../../host/host.ts';
import type { HttpRequest, HttpResponse } from '../../host/network.ts';
import {
  authorization,
  joinUrl,
  jsonPost,
  REPOSITORY_DATA_PATH,
  type ReachabilitySubscription,
  readJsonObject,
  SEQUENCE_NUMBER_HEADER,
  SUBSCRIPTIONS_PATH,
} from './cache-api.ts';
import type { ShCacheConfig } from './config.ts';

/** What the clients of all sessions share. */
export interface CacheLink {
  readonly host: Host;
  readonly config: ShCacheConfig;
  /** Unset when the gateway takes no notifications. */
  readonly subscription: Omit<ReachabilitySubscription, 'msisdn'> | undefined;
  readonly requests: { answered: number; failed: number };
}

export const SH_CACHE_PARTY = 'shCache';

export class HttpShCacheClient implements ShCacheClient {
  constructor(
    private readonly link: CacheLink,
    private readonly call: ServiceCall,
  ) {}

  async subscribeToReachability(msisdn: string): Promise<void> {
    const { config, subscription } = this.link;
    if (!subscription) throw new Error('signalbox.yaml has no shCache.notifications, so no notification could arrive');
    const request = jsonPost(joinUrl(config.url, SUBSCRIPTIONS_PATH), { msisdn, ...subscription }, config.token);
    await this.exchange(request, 'SubscribeReachability', { msisdn }, ({ status }) => status >= 200 && status < 300);
  }

  async repositoryData(publicId: string, serviceIndication: string): Promise<RepositoryData | undefined> {
    const { config } = this.link;
    const query = { publicId, serviceIndication };
    const url = `${joinUrl(config.url, REPOSITORY_DATA_PATH)}?${new URLSearchParams(query)}`;
    const request = { method: 'GET', url, headers: { accept: 'application/xml', ...authorization(config.token) } };
    // "No data" is 204, not 404: a wrong URL must not read as a subscriber without barring.
    const response = await this.exchange(
      request,
      'GetRepositoryData',
      query,
      ({ status }) => status === 200 || status === 204,
    );
    if (response.status === 204) return undefined;
    const sequence = response.headers[SEQUENCE_NUMBER_HEADER] ?? '';
    return { serviceData: response.body, sequenceNumber: /^\d+$/.test(sequence) ? Number(sequence) : undefined };
  }

  private async exchange(
    request: HttpRequest,
    name: string,
    detail: object,
    accepts: (response: HttpResponse) => boolean,
  ) {
    const { observer } = this.call.session as LiveSession;
    const about = { protocol: 'http', party: SH_CACHE_PARTY };
    observer?.message({ ...about, direction: 'out', summary: name, detail });
    try {
      const response = await this.send(request);
      const { status, body } = response;
      observer?.message({ ...about, direction: 'in', summary: `${status}`, detail: { status, body: `${body}` } });
      if (!accepts(response))
        throw new Error(`status ${status} ${readJsonObject(body).error ?? ''}`.trim().slice(0, 200));
      this.link.requests.answered++;
      return response;
    } catch (error) {
      this.link.requests.failed++;
      throw new Error(`the Sh cache failed: ${messageOf(error)}`, { cause: error });
    }
  }

  private async send(request: HttpRequest): Promise<HttpResponse> {
    const { host, config } = this.link;
    const late = new AbortController();
    const deadline = host.clock.after(config.timeoutMs, () => late.abort());
    try {
      return await host.network.request({ ...request, signal: AbortSignal.any([late.signal, this.call.signal]) });
    } catch (error) {
      throw late.signal.aborted ? new Error(`no answer within ${config.timeoutMs} ms`) : error;
    } finally {
      deadline.cancel();
    }
  }
}
