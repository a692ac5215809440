import { signal } from '@preact/signals';
import { storageKey } from './stored.ts';

const TOKEN_KEY = storageKey('token');
const TIMEOUT_MS = 10_000;
const ACTION_TIMEOUT_MS = 120_000;

export const connection = signal<'connecting' | 'connected' | 'lost' | 'needs token'>('connecting');

export class ApiError extends Error {
  readonly status: number;
  readonly body: unknown;

  constructor(message: string, status: number, body?: unknown) {
    super(message);
    this.status = status;
    this.body = body;
  }
}

/** The token lasts as long as the tab. */
export function setToken(token: string): void {
  sessionStorage.setItem(TOKEN_KEY, token);
}

/** Calls the admin API: a GET, or with a body a POST. The address is relative, for a proxy that adds a prefix. */
export async function api<Result>(
  path: string,
  body?: object,
  { method = body ? 'POST' : 'GET', signal }: RequestInit = {},
): Promise<Result> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(`api/${path}`, {
    method,
    headers: {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body && { 'content-type': 'application/json' }),
    },
    body: body && JSON.stringify(body),
    signal: signal ?? AbortSignal.timeout(body ? ACTION_TIMEOUT_MS : TIMEOUT_MS),
  }).catch(() => {
    signal?.throwIfAborted();
    connection.value = 'lost';
    throw new ApiError('The gateway is not answering.', 0);
  });
  const isJson = response.headers.get('content-type')?.includes('json');
  const result = await (isJson ? response.json() : response.text());
  if (response.ok) return result;
  if (response.status === 401) connection.value = 'needs token';
  throw new ApiError(result.error ?? `The gateway answered ${response.status}.`, response.status, result);
}
