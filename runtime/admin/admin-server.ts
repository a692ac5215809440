import { readFile } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import Fastify, { type FastifyError, type FastifyInstance, type FastifyRequest } from 'fastify';
import type { JsonSchema } from '../../dsl/catalogue.ts';
import { validate } from '../../dsl/text/schema.ts';
import { SchemaCursor } from '../../dsl/text/schema-walk.ts';
import { formatEndpoint, parseEndpoint } from '../host/endpoint.ts';
import { cannotListen, messageOf, UserError } from '../host/errors.ts';
import type { Logger } from '../host/logger.ts';
import type { Endpoint } from '../host/network.ts';
import { fileFault } from '../project/file-errors.ts';
import type { AdminConfig } from './config.ts';
import { Guard } from './guard.ts';
import { openApiRoute } from './openapi.ts';
import { type AdminContext, type AdminRoute, type AdminRoutes, type Caller, HttpError } from './route.ts';
import { ROUTES } from './routes.ts';
import type { Access } from './wire.ts';

const MAX_BODY_MEGABYTES = 32;
const REQUEST_TIMEOUT_MS = 60_000;

/** For every answer. The editor's page replaces the policy with one that lets its own scripts run. */
const SAFETY_HEADERS = {
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
};

const BODY_FAULTS: Readonly<Record<string, string>> = {
  FST_ERR_CTP_BODY_TOO_LARGE: `a request may hold at most ${MAX_BODY_MEGABYTES} MB`,
  FST_ERR_CTP_INVALID_MEDIA_TYPE: 'the body must be application/json',
};

export interface AdminServer {
  readonly url: string;
  stop(): Promise<void>;
}

export async function startAdmin(admin: AdminContext, moreRoutes: readonly AdminRoutes[] = []): Promise<AdminServer> {
  const config = admin.live.setup.config.admin;
  const https = config.tls ? await readCredentials(config.tls, admin.live.directory) : null;
  const app = Fastify({
    https,
    bodyLimit: MAX_BODY_MEGABYTES * 2 ** 20,
    requestTimeout: REQUEST_TIMEOUT_MS,
    forceCloseConnections: true,
  }) as unknown as FastifyInstance;
  const routes = [...ROUTES, ...moreRoutes].flatMap((routesOf) => routesOf(admin));
  addRoutes(app, [...routes, openApiRoute(routes)], new Guard(config));
  answerErrors(app, admin.log);

  const { address, port } = parseEndpoint(config.listen) as Endpoint;
  await app.ready();
  await app.listen({ host: address, port }).catch((error) => {
    throw cannotListen(`${config.listen} (admin.listen)`, error);
  });
  const bound = { address, port: (app.server.address() as AddressInfo).port };
  return { url: `${https ? 'https' : 'http'}://${formatEndpoint(bound)}`, stop: () => app.close() };
}

function addRoutes(app: FastifyInstance, routes: readonly AdminRoute[], guard: Guard): void {
  const callers = new WeakMap<FastifyRequest, Caller>();
  // A form on another site can post plain text, but not JSON.
  app.removeContentTypeParser(['text/plain', 'application/json']);
  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (request, body, done) =>
    body === '' ? done(null, undefined) : parseJson(request, body, done),
  );
  // This runs before the body is read.
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(SAFETY_HEADERS);
    const { access = 'read' } = request.routeOptions.config as { access?: Access };
    callers.set(request, guard.admit(request.headers, request.ip, access));
  });
  for (const route of routes) {
    app.route({
      method: route.method,
      url: route.path,
      config: { access: route.access },
      handler: async (request, reply) =>
        route.handle({
          body: checked(route.body, request.body ?? {}, 'body'),
          query: checked(route.query, typedText(route.query, request.query), 'query'),
          params: checked(route.params, typedText(route.params, request.params), 'path'),
          caller: callers.get(request) as Caller,
          reply,
        }),
    });
  }
}

function checked(schema: JsonSchema | undefined, value: unknown, part: string): never {
  const [problem] = schema ? validate(schema, value) : [];
  if (problem) throw new HttpError(400, `in the ${part}, ${problem.message}`);
  return value as never;
}

/** A URL holds only text; its numbers and booleans are read where the schema wants them. */
function typedText(schema: JsonSchema | undefined, values: unknown): object {
  const cursor = new SchemaCursor(schema ?? {});
  return Object.fromEntries(
    Object.entries(values as Record<string, string>).map(([name, text]) => {
      const types = cursor.child(name).types();
      const isLiteral = types.size > 0 && !types.has('string') && /^(-?(0|[1-9]\d*)(\.\d+)?|true|false)$/.test(text);
      return [name, isLiteral ? JSON.parse(text) : text];
    }),
  );
}

function answerErrors(app: FastifyInstance, log: Logger): void {
  app.setNotFoundHandler(() => {
    throw new HttpError(404, 'there is no such route; /api/openapi.json lists them');
  });
  app.setErrorHandler((error: FastifyError, request, reply) => {
    reply.type('application/json');
    if (error instanceof HttpError) {
      if (error.status === 401) reply.header('www-authenticate', 'Bearer');
      return reply.code(error.status).send({ error: error.message, ...error.details });
    }
    if (error.statusCode && error.statusCode < 500) {
      return reply.code(error.statusCode).send({ error: BODY_FAULTS[error.code] ?? error.message });
    }
    log.error({ route: request.routeOptions.url, err: error }, 'an admin request failed');
    return reply
      .code(500)
      .send({ error: error instanceof UserError ? error.message : "internal error; see the gateway's log" });
  });
}

async function readCredentials(
  tls: NonNullable<AdminConfig['tls']>,
  directory: string,
): Promise<{ cert: Buffer; key: Buffer }> {
  const read = (file: string) =>
    readFile(resolve(directory, file)).catch((error) => {
      throw new UserError(`admin.tls: cannot read ${file}: ${fileFault(error)}`);
    });
  const credentials = { cert: await read(tls.certificateFile), key: await read(tls.keyFile) };
  try {
    createSecureContext(credentials);
  } catch (error) {
    throw new UserError(`admin.tls: the files are not a certificate and its key in PEM (${messageOf(error)})`);
  }
  return credentials;
}
