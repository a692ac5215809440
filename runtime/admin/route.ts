import type { FastifyReply } from 'fastify';
import type { JsonSchema } from '../../dsl/catalogue.ts';
import type { Gateway } from '../gateway/gateway.ts';
import type { Logger } from '../host/logger.ts';
import type { LiveProject } from '../project/live/live-project.ts';
import type { Access } from './wire.ts';

export interface AdminContext {
  readonly gateway: Gateway;
  readonly live: LiveProject;
  readonly log: Logger;
  /** Whether the gateway runs with a simulated network. */
  readonly hasLab: boolean;
}

export interface Caller {
  readonly access: Access;
  /** The name of the token. */
  readonly author?: string | undefined;
  readonly address: string;
}

export interface AdminRequest<Body = unknown, Query = unknown, Params = unknown> {
  readonly body: Body;
  readonly query: Query;
  readonly params: Params;
  readonly caller: Caller;
  /** For an answer that is not JSON, or that needs headers. */
  readonly reply: FastifyReply;
}

/** One route. Its schemas check each request, and make the OpenAPI description. */
export interface AdminRoute {
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** With `:name` for a parameter, and `*` for the rest. */
  readonly path: string;
  readonly summary: string;
  readonly access: Access;
  readonly body?: JsonSchema;
  readonly query?: JsonSchema;
  readonly params?: JsonSchema;
  /** The answer to a request that succeeds. */
  readonly response?: JsonSchema;
  /** What other statuses mean, beside those that every route has. */
  readonly failures?: Readonly<Record<number, string>>;
  /** Gives the answer, or a promise of it. Annotate the request with the types that the schemas ensure. */
  handle(request: AdminRequest<never, never, never>): unknown;
}

export type AdminRoutes = (admin: AdminContext) => AdminRoute[];

/** Answered as `{ error: message, ...details }`. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly details: object = {},
  ) {
    super(message);
  }
}
