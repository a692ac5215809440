import type { HttpRequest, HttpResponse } from '../host/network.ts';
import { defineService } from './service.ts';

export type { HttpRequest, HttpResponse };

export interface HttpClient {
  /** Aborted with the feature. Redirects are not followed. */
  request(request: Omit<HttpRequest, 'signal'>): Promise<HttpResponse>;
}

export const Http = defineService<HttpClient>({ name: 'http', summary: 'Makes HTTP requests.' });
