import type { HttpRequest, HttpResponse } from '../../host/network.ts';

// The HTTP API between the gateway and an Sh cache. docs/sh-cache.md defines it.

export const SUBSCRIPTIONS_PATH = '/v1/reachability-subscriptions';
export const NOTIFICATIONS_PATH = '/v1/reachability-notifications';
export const REPOSITORY_DATA_PATH = '/v1/repository-data';
export const SEQUENCE_NUMBER_HEADER = 'sh-sequence-number';

export interface ReachabilitySubscription {
  readonly msisdn: string;
  readonly expirySeconds: number;
  readonly notificationUrl: string;
  readonly notificationToken?: string | undefined;
}

export function joinUrl(base: string, path: string): string {
  return base.replace(/\/+$/, '') + path;
}

export function jsonPost(url: string, content: object, token: string | undefined): HttpRequest {
  const headers = { 'content-type': 'application/json', ...authorization(token) };
  return { method: 'POST', url, headers, body: JSON.stringify(content) };
}

export function authorization(token: string | undefined): Record<string, string> {
  return token === undefined ? {} : { authorization: `Bearer ${token}` };
}

export function emptyResponse(status: number): HttpResponse {
  return { status, headers: {}, body: Buffer.alloc(0) };
}

export function errorResponse(status: number, error: string, headers: Record<string, string> = {}): HttpResponse {
  const body = Buffer.from(JSON.stringify({ error }));
  return { status, headers: { 'content-type': 'application/json', ...headers }, body };
}

/** Empty unless the body is a JSON object. */
export function readJsonObject(body: Buffer | string | undefined): Record<string, unknown> {
  try {
    return { ...JSON.parse(String(body).trim()) };
  } catch {
    return {};
  }
}
